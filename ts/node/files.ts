import { readFileSync, realpathSync, statSync } from 'node:fs';
import { isAbsolute, relative, resolve, sep } from 'node:path';
import type { ReadFile } from '../io/files.js';
import { checkFileSize, type FileKind } from '../io/limits.js';
import { InputError } from '../model/errors.js';
import { describeSystemError } from './system-error.js';

/** Restates the operating system's errors about a file, under the name that the user gave it. */
function accessing<T>(name: string, action: () => T): T {
  try {
    return action();
  } catch (cause) {
    if (cause instanceof InputError) throw cause;
    throw new InputError(name, `the file cannot be read: ${describeSystemError(cause)}. Check the path.`, { cause });
  }
}

/** The size is checked first, by default against the largest limit. A device or a pipe has none, and may never end. */
function readRegularFile(location: string, name: string, kind: FileKind = 'mesh'): Uint8Array {
  const status = statSync(location);
  if (!status.isFile()) {
    throw new InputError(name, `this is ${status.isDirectory() ? 'a folder' : 'a device or a pipe'}. Name a file.`);
  }
  checkFileSize(status.size, kind, name);
  return readFileSync(location);
}

/** The file that the command is given, which may be a pipe. */
export function readModelBytes(path: string): Uint8Array {
  return accessing(path, () => (statSync(path).isFIFO() ? readFileSync(path) : readRegularFile(path, path, 'model')));
}

/** Reads any file, relative to a folder: for models that are the user's own. */
export function filesFrom(folder: string): ReadFile {
  return (path) => accessing(path, () => readRegularFile(resolve(folder, path), path));
}

/** For the option `readFile`: allows the files in and below one folder. No path or link may lead out of it. */
export function filesIn(folder: string): ReadFile {
  const root = resolve(folder);
  return (path) =>
    accessing(path, () => {
      const inside = (parent: string, location: string): string => {
        const route = relative(parent, location);
        if (route.split(sep)[0] !== '..' && !isAbsolute(route)) return location;
        throw new InputError(path, 'this path leaves the folder that the model may read. Move the file into it.');
      };
      // The path is judged before the disk is touched, so that the error does not tell what exists outside.
      const location = realpathSync(inside(root, resolve(root, path)));
      return readRegularFile(inside(realpathSync(root), location), path);
    });
}
