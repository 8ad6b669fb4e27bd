import type { FieldValues, ResultData } from '../../mesh/result.js';
import type { Pairs } from './pairs.js';

/** One array of a frame over a stretch of instants: as it is, as pairs, or as the first entries of another series. */
export type Series = { frames: FieldValues[] } | { pairs: Pairs } | { startOf: number; length: number };

/** A file holds any number of stretches, in order, and then the rest of the result. */
export type SavedRecord = { stretch: Series[] } | { result: ResultData; tolerance: number };

/** The most instants in a stretch. */
export const LONGEST_STRETCH = 64;
