import type { ResultData, Restart } from '../../mesh/result.js';
import { InputError } from '../../model/errors.js';
import type { Structure } from '../../fem/structure.js';
import type { Tool } from '../../fem/tools.js';

/** What a run takes from an earlier result. */
export type Start = Pick<ResultData, 'time' | 'restart'> & { mesh: Pick<ResultData['mesh'], 'elementCount'> };

/** A solved history of the same mesh, as the first guess for a variant. Its instants need not be the same. */
export class EarlierRun {
  private readonly time: number[];
  private readonly restart: Restart;

  constructor(
    private readonly structure: Structure,
    { time, restart, mesh }: Start,
  ) {
    if (!restart?.unknowns.length)
      throw new InputError('start', 'this is not the result of a static analysis. Pass what solve() returned.');
    if (restart.unknowns[0].length !== structure.size || mesh.elementCount !== structure.foundation.mesh.elementCount) {
      const sizes = `${restart.unknowns[0].length} unknowns and ${mesh.elementCount} elements`;
      throw new InputError(
        'start',
        `that result is of another mesh, with ${sizes}. Start from a result of the same mesh, or from none.`,
      );
    }
    [this.time, this.restart] = [time, restart];
  }

  covers(times: readonly number[]): boolean {
    return this.time.length > 1 && times[times.length - 1] <= this.time[this.time.length - 1] * (1 + 1e-9);
  }

  /** The motion in each step between these instants. */
  increments(times: readonly number[]): Float64Array {
    const { size } = this.structure;
    const reached = this.sample(this.restart.unknowns, times, size);
    return reached.subarray(size).map((value, index) => value - reached[index]);
  }

  /** The forces at the end of each step; zero if that run had no such tool. */
  contactForces(tool: Tool, times: readonly number[]): Float64Array {
    const size = tool.stride * this.structure.foundation.mesh.dimension;
    const frames = this.restart.contactForces[tool.name];
    return frames?.[0].length === size
      ? this.sample(frames, times.slice(1), size)
      : new Float64Array(size * (times.length - 1));
  }

  private sample(frames: ArrayLike<number>[], times: readonly number[], size: number): Float64Array {
    const samples = new Float64Array(size * times.length);
    for (const [index, time] of times.entries()) {
      const after = Math.min(this.time.findLastIndex((instant) => instant <= time) + 1, this.time.length - 1);
      const share = (time - this.time[after - 1]) / (this.time[after] - this.time[after - 1]);
      const [from, to] = [frames[after - 1], frames[after]];
      for (let entry = 0; entry < size; entry++)
        samples[index * size + entry] = from[entry] + share * (to[entry] - from[entry]);
    }
    return samples;
  }
}
