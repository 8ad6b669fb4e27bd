// A history as a sum of products of a time function and a space field: its leading singular vectors.
import type { FieldValues } from '../../mesh/result.js';
import { eigenpairs } from '../../mesh/small-matrix.js';

/** Frame t is the sum over the pairs of `times[pair][t] * fields[pair]`. */
export interface Pairs {
  times: Float64Array[];
  /** Of the same precision as the frames. */
  fields: FieldValues[];
}

/** So many entries tell at little cost that a history is not of low rank, as most are not. */
const SAMPLE = 150;
/** Pairs are used if they take less than this share of the frames' size. */
const WORTHWHILE = 0.6;

const like = (values: FieldValues): FieldValues =>
  values instanceof Float32Array ? new Float32Array(values.length) : new Float64Array(values.length);

/** The time functions that leave no frame further off than `tolerance` times the largest, by every `stride`-th entry. */
function timeFunctions(frames: FieldValues[], stride: number, tolerance: number): Float64Array[] {
  const count = frames.length;
  const products = new Float64Array(count * count);
  for (let row = 0; row < count; row++) {
    for (let column = 0; column <= row; column++) {
      const [first, second] = [frames[row], frames[column]];
      let product = 0;
      for (let entry = 0; entry < first.length; entry += stride) product += first[entry] * second[entry];
      products[row * count + column] = products[column * count + row] = product;
    }
  }
  const pairs = eigenpairs(products);
  // A tenth of the allowance is left for the rounding of the fields.
  let allowance = (0.9 * tolerance) ** 2 * Math.max(...frames.map((_, frame) => products[frame * (count + 1)]));
  while (pairs.length > 1 && (allowance -= Math.max(pairs[pairs.length - 1].value, 0)) >= 0) pairs.pop();
  return pairs.map(({ vector }) => vector);
}

function combine(sources: FieldValues[], factor: (source: number) => number): FieldValues {
  const sum = new Float64Array(sources[0].length);
  for (const [index, source] of sources.entries()) {
    const weight = factor(index);
    for (let entry = 0; entry < sum.length; entry++) sum[entry] += weight * source[entry];
  }
  const combined = like(sources[0]);
  combined.set(sum);
  return combined;
}

/** Nothing if pairs would save little, or if the frames are labels, which must stay exact. */
export function toPairs(frames: FieldValues[], tolerance: number): Pairs | undefined {
  const [count, size] = [frames.length, frames[0].length];
  const worthwhile = (times: Float64Array[]): boolean => times.length * (size + 2 * count) < WORTHWHILE * count * size;
  if (count < 2 || !frames.every((frame) => frame.length === size)) return undefined;
  if (frames.every((frame) => frame.every(Number.isInteger))) return undefined;
  // An odd stride that is no multiple of 3 meets every component of vectors and tensors.
  const stride = 6 * Math.floor(size / SAMPLE / 6) + 1;
  if (stride > 1 && !worthwhile(timeFunctions(frames, stride, tolerance))) return undefined;
  const times = timeFunctions(frames, 1, tolerance);
  if (!worthwhile(times) || !times.every((time) => time.every(Number.isFinite))) return undefined;
  return { times, fields: times.map((time) => combine(frames, (frame) => time[frame])) };
}

export function fromPairs({ times, fields }: Pairs): FieldValues[] {
  return Array.from(times[0], (_, frame) => combine(fields, (pair) => times[pair][frame]));
}
