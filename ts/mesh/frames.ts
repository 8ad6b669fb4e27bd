// A result's history seen instant by instant, which is how it is streamed.
import type { FieldValues, ResultData } from './result.js';

/** The arrays of one instant: each field's, and then those for a restart. */
export type Frame = FieldValues[];

type History = Pick<ResultData, 'fields' | 'restart'>;

export function framesOf({ fields, restart }: History): Frame[] {
  const series = [
    ...fields.map(({ frames }) => frames),
    ...(restart ? [restart.unknowns, ...Object.values(restart.contactForces)] : []),
  ];
  return (series[0] ?? []).map((_, instant) => series.map((frames) => frames[instant]));
}

/** A copy of a result that holds these frames in place of its own. */
export function withFrames<Data extends History>(data: Data, frames: Frame[]): Data {
  const { fields, restart } = data;
  const series = (index: number): FieldValues[] => frames.map((frame) => frame[index]);
  return {
    ...data,
    fields: fields.map((field, index) => ({ ...field, frames: series(index) })),
    restart: restart && {
      unknowns: series(fields.length),
      contactForces: Object.fromEntries(
        Object.keys(restart.contactForces).map((name, index) => [name, series(fields.length + 1 + index)]),
      ),
    },
  };
}
