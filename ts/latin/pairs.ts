import { eigenpairs, solveSemidefinite } from '../mesh/small-matrix.js';
import type { Scope, Vector } from '../kernel/vector.js';

/** A symmetric positive operator M in space, the same at every step. */
export interface SpaceOperator {
  readonly size: number;
  /** The reciprocals of M's diagonal, and zero for unknowns that are held. */
  readonly compliances: Vector;
  /** solutions = M⁻¹ loads, column by column. */
  solve(loads: Vector, solutions: Vector): void;
}

/** Approximates M⁻¹R over a window by a few products of a time function and a space field, at one solve each. */
export class PairedCorrection {
  private readonly loads: Vector;
  private readonly fields: Vector;

  constructor(
    scope: Scope,
    private readonly operator: SpaceOperator,
    readonly pairs: number,
  ) {
    this.loads = scope.zeros(pairs * operator.size);
    this.fields = scope.zeros(pairs * operator.size);
  }

  solve(residuals: Vector, corrections: Vector): void {
    const { operator, pairs, loads, fields } = this;
    const { size } = operator;
    const steps = residuals.size / size;

    // Time functions first: those that carry most of the residual. Being orthonormal, they decouple the space problems.
    const leading = eigenpairs(residuals.products(residuals, size, operator.compliances)).slice(0, pairs);
    loads.mix(residuals, size, Float64Array.from(leading.flatMap(({ vector }) => [...vector])));
    operator.solve(loads, fields);

    // Time functions again: the best for these fields, by Galerkin's method in M at each step.
    const stiffness = fields.products(loads, size);
    const forces = residuals.products(fields, size);
    const amplitudes = new Float64Array(steps * pairs);
    for (let step = 0; step < steps; step++) {
      amplitudes.set(
        solveSemidefinite(stiffness, forces.subarray(step * pairs, (step + 1) * pairs), 1e-6),
        step * pairs,
      );
    }
    corrections.mix(fields, size, amplitudes);
  }
}
