import { ContactRow, Tangent } from '../kernel/abi.generated.js';
import type { Vector } from '../kernel/vector.js';
import { extentOf } from '../mesh/geometry.js';
import { commitStep, dropDrift, type CommittedStep } from './commit.js';
import { Span } from './span.js';
import type { Structure } from './structure.js';
import { distortionOf, LEAST_JACOBIAN, type Trouble } from './trouble.js';

const T = ((globalThis as Record<string, unknown>).TUNE ?? {}) as Record<string, number>;

export interface NewtonSettings {
  tolerance: number;
  maxIterations: number;
}

/** The forces at one iterate. */
interface Balance {
  /** Absent if every element is usable. */
  trouble?: Trouble;
  /** The squared size of the element forces. */
  scale: number;
  /** The squared distance from the contact law, and the points whose status would change. */
  mismatch: number;
  changes: number;
}

/** The contact law's scale of stiffness, as a share of the elastic one. It sways the path of Newton, not its goal. */
const CONTACT_SCALE = T.r ?? 1e-2;
/** Springs of this share of the stiffness, in the tangent only, keep a body that is off its tools from flying away. */
const DRAG = T.drag ?? 1e-11;

/** Incremental Newton with the consistent tangent and a line search. It solves one step at a time. */
export class Newton {
  private readonly storage: { increments: Vector; residuals: Vector };
  private readonly correction: Vector;
  private readonly load: Vector;
  private readonly elasticDiagonal: Float64Array;
  private readonly bodySize: number;
  private largestForces = 0;

  constructor(
    private readonly structure: Structure,
    private readonly settings: NewtonSettings,
  ) {
    const { foundation, size, system } = structure;
    const { scope, mesh } = foundation;
    this.storage = { increments: scope.zeros(size), residuals: scope.zeros(size) };
    this.correction = scope.zeros(size);
    this.load = scope.zeros(size);
    this.bodySize = extentOf(mesh).diagonal;
    system.clear();
    this.addElasticStiffness(1);
    this.elasticDiagonal = system.diagonal();
    for (const { slide, points } of structure.tools) {
      if (slide)
        this.elasticDiagonal.fill(
          this.elasticDiagonal[points.ownNodes[0] * mesh.dimension],
          slide.node * mesh.dimension,
          (slide.node + 1) * mesh.dimension,
        );
    }
  }

  /**
   * Solves the step to `end` and commits it, yielding the relative error after each iteration.
   * @param guess Fills the increment that the iteration starts from.
   */
  *solve(
    end: number,
    guess: (increment: Vector) => void,
    accept: (step: CommittedStep) => void,
  ): Generator<number, Trouble | undefined> {
    const { structure } = this;
    const { abi } = structure;
    const span = new Span(structure, [structure.time, end], this.storage);
    try {
      guess(span.increments);
      dropDrift(structure);
      for (const tool of structure.tools) {
        tool.setStiffness(this.elasticDiagonal, () => CONTACT_SCALE);
        tool.rows(ContactRow.trial, 3).assign(tool.rows(ContactRow.force, 3));
      }
      const trouble = yield* this.iterate(span);
      if (trouble) return trouble;
      accept(
        commitStep(structure, span, {
          block: ({ handle }) => abi.blockIntegrate(handle, span.handle, Tangent.none, true),
          tool: ({ handle }) => abi.contactBalance(handle, span.handle, true),
        }),
      );
      return undefined;
    } finally {
      span.release();
    }
  }

  private *iterate(span: Span): Generator<number, Trouble | undefined> {
    const { structure, correction, load } = this;
    const { abi, system, tools } = structure;
    const { tolerance, maxIterations } = this.settings;
    let shortfall = span.constraints.shortfall(span.increments.read(), span.times[0], span.times[1]);
    let error = Infinity;
    let best = { iteration: 0, error };

    for (let iteration = 1; ; iteration++) {
      const start = this.balance(span, error > (T.lag ?? 1e-2) ? Tangent.lagged : Tangent.exact);
      if (start.trouble) return start.trouble;
      load.assign(span.residuals);
      for (const { handle } of tools) abi.contactLinearize(handle, span.handle, load.handle);
      if (shortfall) load.add(system.multiply(correction.write(shortfall), span.residuals));
      const singular = this.factorize(span);
      if (singular !== undefined) return { cause: 'singularity', unknown: singular };
      system.solve(load.scale(-1), correction);
      if (shortfall) correction.add(load.write(shortfall));

      const { length, reached } = this.search(span, shortfall !== undefined);
      if (reached.trouble) return reached.trouble;
      shortfall = length < 1 ? shortfall?.map((lacking) => lacking * (1 - length)) : undefined;

      const { size, unknown } = span.constraints.imbalance(span.residuals.read());
      const forces =
        Math.sqrt(Math.max(reached.scale, 1e-6 * this.largestForces)) +
        1e-9 * this.elasticDiagonal[unknown] * this.bodySize;
      error = Math.max(size, Math.sqrt(reached.mismatch) / CONTACT_SCALE) / forces;
      if (T.log)
        console.error(
          '   N',
          iteration,
          (size / forces).toExponential(1),
          (Math.sqrt(reached.mismatch) / CONTACT_SCALE / forces).toExponential(1),
          'len',
          length.toFixed(3),
          'chg',
          reached.changes,
          'du',
          Math.sqrt(correction.dot(correction) / span.increments.dot(span.increments)).toExponential(1),
        );
      yield error;
      if (error <= tolerance && !shortfall) {
        this.largestForces = Math.max(this.largestForces, reached.scale);
        return undefined;
      }
      if (error < best.error / 2) best = { iteration, error };
      if (!Number.isFinite(error) || iteration >= maxIterations || iteration - best.iteration >= (T.npat ?? 12))
        return { cause: 'imbalance', unknown };
    }
  }

  /** Evaluates the residuals, and on request the tangent. */
  private balance(span: Span, tangent: Tangent): Balance {
    const { abi, system, blocks, tools, springs } = this.structure;
    const balance: Balance = { scale: 0, mismatch: 0, changes: 0 };
    if (tangent !== Tangent.none) {
      system.clear();
      springs?.addStiffness(system.matrix);
    }
    span.residuals.clear();
    span.addSprings();
    span.addLoads(tangent !== Tangent.none);
    for (const block of blocks) {
      const tally = abi.blockIntegrate(block.handle, span.handle, tangent, false);
      if (!(tally.jacobian > LEAST_JACOBIAN && Number.isFinite(tally.norm)))
        balance.trouble = distortionOf(block, tally);
      balance.scale += tally.norm;
    }
    for (const { handle } of tools) {
      const { mismatch, changes } = abi.contactBalance(handle, span.handle, false);
      balance.mismatch += mismatch;
      balance.changes += changes;
    }
    return balance;
  }

  private factorize({ constraints }: Span): number | undefined {
    const { system, finite, tools, blocks } = this.structure;
    const symmetric =
      !finite &&
      tools.length === 0 &&
      blocks.every(({ material }) => 'elastic' in material && !material.plastic?.kinematic);
    if (constraints.holding.byContact || tools.some(({ slide }) => slide))
      system.addDiagonal(this.elasticDiagonal.map((entry) => DRAG * entry));
    if (system.factorize(this, constraints, { symmetric }) === undefined) return undefined;
    // Perfect plasticity can leave modes with no stiffness at all, though the step has a solution.
    this.addElasticStiffness(1e-7);
    return system.factorize(this, constraints, { symmetric });
  }

  private addElasticStiffness(weight: number): void {
    const { abi, blocks, positions } = this.structure;
    for (const { handle } of blocks) {
      abi.blockSteer(handle, false, 1, 0, Infinity);
      abi.blockAssemble(handle, positions.handle, weight);
    }
  }

  /**
   * Moves along the correction to where the residual does little work on it. For an associated law that is the least
   * energy, a far better guide than the residual's size, which every turn of a thin part inflates.
   */
  private search(span: Span, whole: boolean): { length: number; reached: Balance } {
    const { structure, correction } = this;
    for (const { handle } of structure.tools) structure.abi.contactCorrect(handle, correction.handle);
    const slopeAt = (next: number): number => {
      span.increments.add(correction, next - length);
      length = next;
      reached = this.balance(span, Tangent.none);
      return reached.trouble ? Infinity : correction.dot(span.residuals);
    };
    let length = 0;
    let reached!: Balance;
    const initial = slopeAt(0);
    const largest = correction.read().reduce((most, value) => Math.max(most, Math.abs(value)), 0);
    let [low, high] = [
      { length: 0, slope: initial },
      {
        length: Math.min(1, structure.finite || structure.tools.length > 0 ? (0.25 * this.bodySize) / largest : 1),
        slope: 0,
      },
    ];
    high.slope = slopeAt(high.length);
    const enough = (slope: number): boolean =>
      whole || !(initial < 0) ? Number.isFinite(slope) : slope <= (T.ls ?? 0.8) * -initial;
    if (enough(high.slope)) return { length, reached };
    for (let trial = 0; trial < 12; trial++) {
      const share = Number.isFinite(high.slope) ? low.slope / (low.slope - high.slope) : 0.5;
      const slope = slopeAt(low.length + Math.min(0.8, Math.max(0.2, share)) * (high.length - low.length));
      if (enough(slope) && (whole || !(initial < 0) || slope > (T.ls2 ?? 0.5) * initial)) break;
      if (slope < 0) low = { length, slope };
      else high = { length, slope };
    }
    return { length, reached };
  }
}
