import { InputError } from '../model/errors.js';

const MEBIBYTE = 2 ** 20;

/** The most bytes of each kind of file. Those that are read as one string must stay far below the longest string. */
export const MOST_BYTES = {
  model: 256 * MEBIBYTE,
  mesh: 2000 * MEBIBYTE,
  surface: 1000 * MEBIBYTE,
  table: 64 * MEBIBYTE,
  law: 64 * MEBIBYTE,
} as const;

export type FileKind = keyof typeof MOST_BYTES;

/** How many sets a cell may be in on average: a few bytes of a file can put a million cells in one more set. */
export const MOST_SETS_PER_CELL = 64;

export function checkFileSize(size: number, kind: FileKind, path: string): void {
  if (size <= MOST_BYTES[kind]) return;
  throw new InputError(
    path,
    `the file has ${Math.ceil(size / MEBIBYTE)} MiB, and a ${kind} may have ${MOST_BYTES[kind] / MEBIBYTE}. ` +
      'Check that it is the right file, or make it coarser.',
  );
}
