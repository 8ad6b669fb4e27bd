import { InputError } from '../model/errors.js';

const MEBIBYTE = 2 ** 20;

/** The most bytes of each kind of file. Those that are read as one string must stay far below the longest string. */
export const MOST_BYTES = {
  model: 256 * MEBIBYTE,
  mesh: 2000 * MEBIBYTE,
  surface: 500 * MEBIBYTE,
  table: 64 * MEBIBYTE,
  law: 64 * MEBIBYTE,
  'UTF-16 file': 256 * MEBIBYTE,
} as const;

export type FileKind = keyof typeof MOST_BYTES;

/** Of the arrays that are read from one VTU file, once they are decoded. */
export const MOST_UNPACKED_BYTES = MOST_BYTES.mesh;

/** Of the tags of a VTU file. */
export const MOST_TAGS = 1_000_000;

/** An integer array of a VTU file with more values than this makes no sets. */
export const MOST_LABELS = 10_000;

/** Of tags in XML, and of lists and objects in YAML and JSON. */
export const MOST_NESTING = 64;

/** Of the aliases in a YAML file, and of the values that they stand for once expanded. */
export const MOST_ALIASES = 10_000;
export const MOST_ALIASED_VALUES = 1_000_000;

/** Of a model that is not plain JSON: the YAML parser takes hundreds of bytes for each that it reads. */
export const MOST_YAML_BYTES = 8 * MEBIBYTE;

/** Of a CSV table: as many as a spreadsheet holds. */
export const MOST_ROWS = 2 ** 20;

/** Of the named groups in a mesh file, and of the geometric entities that hold its cells. */
export const MOST_GROUPS = 1_000_000;

/** How many sets a cell may be in on average: a few bytes of a file can put a million cells in one more set. */
export const MOST_SETS_PER_CELL = 64;

/** Of files that include each other in a chain. All that one deck includes count as one mesh file in size. */
export const MOST_INCLUDE_DEPTH = 16;

/** Of the files that one deck includes, each as often as it is included. */
export const MOST_INCLUDES = 10_000;

/** Of the instances in an assembly. */
export const MOST_INSTANCES = 10_000;

export function checkFileSize(size: number, kind: FileKind, path: string): void {
  if (size <= MOST_BYTES[kind]) return;
  throw new InputError(
    path,
    `the file has ${Math.ceil(size / MEBIBYTE)} MiB, and a ${kind} may have ${MOST_BYTES[kind] / MEBIBYTE}. ` +
      'Check that it is the right file, or make it smaller.',
  );
}
