import { ContactRow, Tangent } from '../../kernel/abi.generated.js';
import type { Vector } from '../../kernel/vector.js';
import { commitStep, dropDrift, type CommittedStep } from '../commit.js';
import { Span } from '../span.js';
import type { Structure } from '../structure.js';
import type { Trouble } from '../trouble.js';
import { balanceBody, balanceContacts, type BodyBalance, type ContactBalance } from './balance.js';
import { isDescent, searchLine } from './line-search.js';
import { TangentProblem } from './tangent.js';

const T = ((globalThis as Record<string, unknown>).TUNE ?? {}) as Record<string, number>;

export interface NewtonSettings {
  tolerance: number;
  maxIterations: number;
}

/** The contact law's scale of stiffness, as a share of the elastic one. It sways the path of Newton, not its goal. */
const CONTACT_SCALE = T.r ?? 1e-2;
/** How often one iteration may revise which points touch and slip. */
const MOST_REVISIONS = T.rev ?? 12;

/** Incremental Newton with the consistent tangent and a line search. It solves one step at a time. */
export class Newton {
  private readonly storage: { increments: Vector; residuals: Vector };
  private readonly tangent: TangentProblem;
  /** An iteration's whole change of the increment, and the last part of it. */
  private readonly correction: Vector;
  private readonly change: Vector;
  /** The residual without the tools' forces at the start of an iteration, and what the linear problem leaves of the whole. */
  private readonly startForces: Vector;
  private readonly remainder: Vector;
  private readonly shortfall: Vector;
  private largestForces = 0;

  constructor(
    private readonly structure: Structure,
    private readonly settings: NewtonSettings,
  ) {
    const nodal = (): Vector => structure.foundation.scope.zeros(structure.size);
    this.storage = { increments: nodal(), residuals: nodal() };
    [this.correction, this.change, this.startForces, this.remainder, this.shortfall] = Array.from({ length: 5 }, nodal);
    this.tangent = new TangentProblem(structure);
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
        tool.setStiffness(structure.elasticDiagonal(), () => CONTACT_SCALE);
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
    const { tolerance, maxIterations } = this.settings;
    const { structure } = this;
    const lacking = (): Float64Array | undefined =>
      span.constraints.shortfall(span.increments.read(), span.times[0], span.times[1]);
    let shortfall = lacking();
    let error = Infinity;
    let best = { iteration: 0, error };

    for (let iteration = 1; ; iteration++) {
      const reached = this.correct(
        span,
        error > (T.lag ?? 1e-2) ? Tangent.lagged : Tangent.exact,
        shortfall && this.shortfall.write(shortfall),
      );
      if (reached.trouble) return reached.trouble;
      shortfall &&= lacking();

      const { size, unknown } = span.constraints.imbalance(span.residuals.read());
      const forces =
        Math.sqrt(Math.max(reached.scale, 1e-6 * this.largestForces)) +
        1e-9 * structure.elasticDiagonal()[unknown] * structure.extent;
      error = Math.max(size, Math.sqrt(reached.mismatch) / CONTACT_SCALE) / forces;
      if (T.log)
        console.error(
          '   N',
          iteration,
          (size / forces).toExponential(1),
          (Math.sqrt(reached.mismatch) / CONTACT_SCALE / forces).toExponential(1),
          'chg',
          reached.changes,
          'du',
          Math.sqrt(this.correction.dot(this.correction) / span.increments.dot(span.increments)).toExponential(1),
          T.note,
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

  /**
   * One iteration. A correction that the body does not take well is most often one that holds the wrong points on the
   * tools, so these are first revised on the same tangent, where no wild trial can do harm. Only then is it shortened.
   * A flexible body takes almost anything well, so its points are always revised until they settle.
   */
  private correct(span: Span, kind: Tangent, shortfall?: Vector): BodyBalance & ContactBalance {
    const { structure, tangent, correction, change, startForces, remainder } = this;
    let reached = { ...balanceBody(structure, span, kind), mismatch: 0, changes: 0 };
    if (reached.trouble) return reached;
    tangent.keepTangent(span);
    startForces.assign(span.residuals);
    balanceContacts(structure, span);
    remainder.assign(span.residuals);
    correction.clear();

    let [initial, share] = [0, 1];
    const slopeAt = (next: number): number => {
      span.increments.add(correction, next - share);
      share = next;
      const body = balanceBody(structure, span);
      const bodyWork = correction.dot(span.residuals);
      reached = { ...body, ...balanceContacts(structure, span) };
      const slope = correction.dot(span.residuals);
      // While supports are still being moved, their reactions do work too, and the slope says nothing.
      initial = shortfall ? 0 : slope - bodyWork + correction.dot(startForces);
      return body.trouble ? Infinity : slope;
    };

    for (let revision = 0; ; revision++) {
      const solved = tangent.solve(span, remainder, shortfall, change);
      if ('singular' in solved) return { ...reached, trouble: { cause: 'singularity', unknown: solved.singular } };
      span.increments.add(change);
      correction.add(change);
      remainder.scale(1 - solved.share);
      shortfall?.scale(1 - solved.share);

      const slope = slopeAt(1);
      if (T.log > 1) console.error('      rev', revision, 'sh', solved.share.toPrecision(2), 'max', correction.largest().toPrecision(2), 'slope', (slope / -initial).toPrecision(2), 'chg', reached.changes, structure.tools.map((t) => { const [x, y, g] = [t.read(6), t.read(7), t.read(15)]; return 'q' + t.rows(6, 2).largest().toPrecision(2) + ' ' + [...x.keys()].map((i) => Math.hypot(x[i], y[i]) > 1e-12 ? (Math.abs(x[i]) < 0.139 * Math.abs(y[i]) ? 'k' : '#') : g[i] <= 0 ? '+' : '.').join('').replace(/\.{8,}/g, (m) => `(${m.length})`); }).join(' | '));
      const settled = reached.changes === 0 && (solved.share === 1 || structure.tools.length === 0);
      const descends = isDescent(initial, slope);
      if (!settled && revision < MOST_REVISIONS && (!descends || solved.share < 1 || structure.flexible)) continue;
      if (!descends) searchLine(initial, slope, slopeAt);
      (T as Record<string, unknown>).note = `rev ${revision} len ${share.toFixed(3)}`;
      return reached;
    }
  }
}
