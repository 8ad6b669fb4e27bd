import type { Vector } from '../../kernel/vector.js';
import type { Span } from '../../fem/span.js';
import type { Structure } from '../../fem/structure.js';

/** The last committed step, whose motion the next ones are likely to continue. */
export class Momentum {
  readonly increment: Vector;
  times?: readonly number[];

  constructor(private readonly structure: Structure) {
    this.increment = structure.foundation.scope.zeros(structure.size);
  }

  remember({ times, increments }: Span): void {
    this.times = times;
    this.increment.assign(increments);
  }

  /** The multiple of the last increment to expect in each step between these instants. */
  factors(times: readonly number[]): Float64Array {
    const factors = new Float64Array(times.length - 1);
    for (let step = 0, before = this.times; before && step < factors.length; step++) {
      const after = times.slice(step, step + 2);
      factors[step] = (factors[step - 1] ?? 1) * this.structure.timeline.continuation(before, after);
      before = after;
    }
    return factors;
  }

  extrapolate(times: readonly number[], increments: Vector): void {
    increments.mix(this.increment, this.structure.size, this.factors(times));
  }
}
