import { InputError, LatinError } from '../model/errors.js';
import { showValue } from '../model/wording.js';
import { checkFileSize, MOST_INCLUDE_DEPTH, MOST_INCLUDES, type FileKind } from './limits.js';

/** Gives the bytes of a file, by the path that the model names. */
export type ReadFile = (path: string) => Uint8Array | Promise<Uint8Array>;

/** What a reader is given. */
export interface InputFile {
  /** As the model names it. */
  path: string;
  bytes: Uint8Array;
  /** Adds a warning about this file to the result. */
  warn: (problem: string) => void;
  /** Opens a file that this one names. It is looked for beside this file, and then beside the outermost one. */
  include: (path: string) => Promise<InputFile>;
}

/** The path of a file that another names, with the slashes of any system. */
function pathBeside(neighbour: string, path: string): string {
  const given = path.replaceAll('\\', '/');
  if (/^([a-z]:)?\//i.test(given)) return given;
  const names: string[] = [];
  for (const name of [...neighbour.split(/[\\/]/).slice(0, -1), ...given.split('/')]) {
    if (name === '..' && !['..', '', undefined].includes(names.at(-1))) names.pop();
    else if (name !== '.') names.push(name);
  }
  return names.join('/');
}

/** The only way from a model to its files. Each is fetched once, however often it is named. */
export class Files {
  readonly warnings = new Set<string>();
  private readonly fetched = new Map<string, Uint8Array>();

  constructor(private readonly readFile?: ReadFile) {}

  /** Reads the file that the model names at `key`. Errors and warnings of the reader start with that key. */
  async read<T>(key: string, path: string, kind: FileKind, reader: (file: InputFile) => T | Promise<T>): Promise<T> {
    try {
      return await reader(await this.open(path, kind, (problem) => this.warnings.add(`${key}: ${path}: ${problem}`)));
    } catch (cause) {
      throw cause instanceof InputError ? new InputError(key, cause.message, { cause }) : cause;
    }
  }

  /** Opens a file, which shares the limit of its kind with all that it includes. */
  open(path: string, kind: FileKind, warn: InputFile['warn']): Promise<InputFile> {
    let [size, count] = [0, 0];
    const openBelow = async (chain: string[], own: string): Promise<InputFile> => {
      const bytes = this.fetched.get(own) ?? (await this.fetch(own));
      checkFileSize((size += bytes.length), kind, chain.length > 0 ? `${path}, with all that it includes` : path);
      this.fetched.set(own, bytes);
      const route = [...chain, own];
      const include = async (name: string): Promise<InputFile> => {
        if (route.length > MOST_INCLUDE_DEPTH || ++count > MOST_INCLUDES) {
          const limits = `${MOST_INCLUDE_DEPTH} deep, or over ${MOST_INCLUDES} in all`;
          throw new InputError(name, `the includes are nested over ${limits}. Merge some of the files.`);
        }
        const [near, far] = [pathBeside(own, name), pathBeside(path, name)];
        const found = near === far || (await this.has(near)) || !(await this.has(far)) ? near : far;
        if (!route.includes(found)) return openBelow(route, found);
        throw new InputError(name, `the file includes itself (${[...route, found].join(' → ')}). Remove this line.`);
      };
      return { path: own, bytes, warn, include };
    };
    return openBelow([], path);
  }

  private async has(path: string): Promise<boolean> {
    try {
      if (!this.fetched.has(path)) this.fetched.set(path, await this.fetch(path));
      return true;
    } catch (cause) {
      if (cause instanceof InputError) return false;
      throw cause;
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
