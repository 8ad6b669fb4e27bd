import { InputError } from './errors.js';
import { compileExpression } from './expression.js';
import type { Analysis, History } from './types.js';

export interface TimeFunction {
  at: (time: number) => number;
  /** The instants at which the slope is known to jump, rising. A solver that steps over one misses a peak. */
  corners: number[];
}

/** One column of rows that start with a rising time: linear between rows and level outside. */
export function tableFunction(rows: readonly (readonly number[])[], column = 1): TimeFunction {
  return {
    corners: rows.map((row) => row[0]),
    at(time) {
      let [low, high] = [0, rows.length - 1];
      if (time <= rows[low][0]) return rows[low][column];
      if (time >= rows[high][0]) return rows[high][column];
      while (high - low > 1) {
        const middle = (low + high) >> 1;
        if (rows[middle][0] <= time) low = middle;
        else high = middle;
      }
      const share = (time - rows[low][0]) / (rows[high][0] - rows[low][0]);
      return rows[low][column] + share * (rows[high][column] - rows[low][column]);
    },
  };
}

/** The factor on a load or a motion. Without a history it ramps from 0 to 1 over the duration. */
export function compileHistory(history: History | undefined, duration: number, key: string): TimeFunction {
  if (history === undefined) {
    return tableFunction([
      [0, 0],
      [duration, 1],
    ]);
  }
  if (history === 'constant') return { at: () => 1, corners: [] };
  if (Array.isArray(history)) return tableFunction(history);
  if (typeof history !== 'string') {
    throw new InputError(key, `the file ${history.file} has not been read. Give its rows as a table instead.`);
  }
  const expression = compileExpression(history, ['t'], key);
  return { at: (time) => expression([time]), corners: [] };
}

/** When a support or a tool acts, both ends included. */
export function activeSpan(stage: { during?: [number, number]; release?: number }): [from: number, to: number] {
  return stage.during ?? [0, stage.release ?? Infinity];
}

/** The instants at which an analysis reports, from 0. */
export function instantsOf({ times, steps, duration }: Pick<Analysis, 'times' | 'steps' | 'duration'>): number[] {
  if (times) return times[0] === 0 ? [...times] : [0, ...times];
  return Array.from({ length: steps + 1 }, (_, step) => (step === steps ? duration : (duration * step) / steps));
}
