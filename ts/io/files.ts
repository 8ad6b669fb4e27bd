import { InputError, LatinError } from '../model/errors.js';
import { showValue } from '../model/wording.js';
import { checkFileSize, type FileKind } from './limits.js';

/** Gives the bytes of a file, by the path that the model names. */
export type ReadFile = (path: string) => Uint8Array | Promise<Uint8Array>;

/** What a reader is given. */
export interface InputFile {
  /** As the model names it. */
  path: string;
  bytes: Uint8Array;
  /** Adds a warning about this file to the result. */
  warn: (problem: string) => void;
}

/** The only way from a model to its files. Each is fetched once, however often it is named. */
export class Files {
  readonly warnings = new Set<string>();
  private readonly fetched = new Map<string, Uint8Array>();

  constructor(private readonly readFile?: ReadFile) {}

  /** Reads the file that the model names at `key`. Errors and warnings of the reader start with that key. */
  async read<T>(key: string, path: string, kind: FileKind, reader: (file: InputFile) => T | Promise<T>): Promise<T> {
    try {
      const bytes = this.fetched.get(path) ?? (await this.fetch(path));
      checkFileSize(bytes.length, kind, path);
      this.fetched.set(path, bytes);
      return await reader({ path, bytes, warn: (problem) => this.warnings.add(`${key}: ${path}: ${problem}`) });
    } catch (cause) {
      throw cause instanceof InputError ? new InputError(key, cause.message, { cause }) : cause;
    }
  }

  private async fetch(path: string): Promise<Uint8Array> {
    if (!this.readFile) {
      throw new InputError(
        path,
        'a model reads no file unless its caller allows it. Pass solve the option readFile: a function from a path ' +
          'to its bytes, or in Node filesIn(folder).',
      );
    }
    let bytes: unknown;
    try {
      bytes = await this.readFile(path);
    } catch (cause) {
      if (cause instanceof LatinError) throw cause;
      const reason = cause instanceof Error ? cause.message : String(cause);
      throw new InputError(path, `the file cannot be read: ${reason}. Check the path.`, { cause });
    }
    // Not `instanceof`, which fails for an array from another realm.
    if (ArrayBuffer.isView(bytes)) return new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.byteLength);
    const given = bytes instanceof ArrayBuffer ? 'an ArrayBuffer' : showValue(bytes);
    throw new InputError(path, `readFile gave ${given} for this file. It must give a Uint8Array.`);
  }
}
