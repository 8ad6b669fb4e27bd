import { ContactRow } from '../../kernel/abi.generated.js';
import type { Vector } from '../../kernel/vector.js';
import type { Span } from '../span.js';
import type { Structure } from '../structure.js';

/** The first barrier, as a share of a point's mean work over the step; and the most that an iteration lowers it by. */
const FIRST_SHARE = 0.005;
const FASTEST_FALL = 0.05;
/** A point's force before anything has touched, as a strain of the elements under it. */
const FIRST_STRAIN = 1e-7;

/**
 * Smooths the contact law over one step, less with each iteration. It takes a dozen iterations however the points come
 * and go, where deciding them one by one can take hundreds: as under a blank holder, where most touch with no force.
 */
export class Barrier {
  /** The product of force and gap that each point is held to, and the mean of those that they have. */
  private target: number;
  private product = 0;
  /** The mean force of a point: now, and at the start of the step. */
  private force: number;
  private readonly firstForce: number;
  private readonly motion: number;
  private readonly points: number;
  private begun = false;

  constructor(
    private readonly structure: Structure,
    { times: [start, end], increments }: Span,
  ) {
    const { tools } = structure;
    const pressing = tools.reduce(
      (total, tool) => tool.read(ContactRow.normalForce).reduce((sum, force) => sum + force, total),
      0,
    );
    const size = Math.min(...tools.map(({ faceSize }) => faceSize), structure.extent);
    const stiffness = Math.max(...tools.map((tool) => tool.rows(ContactRow.stiffness).largest()));
    this.points = tools.reduce((count, { points }) => count + points.ownNodes.length, 0);
    this.motion = Math.max(increments.largest(), ...tools.map((tool) => tool.travel(start, end)), 1e-3 * size);
    this.force = this.firstForce = Math.max(
      pressing / this.points,
      (pressing > 0 ? 1e-4 : 1) * FIRST_STRAIN * stiffness * size,
    );
    this.target = FIRST_SHARE * this.force * this.motion;
  }

  /** Adds the smoothed law to the matrix and to `load`. Returns false once the tools have all but let go. */
  linearize(span: Span, load: Vector): boolean {
    const { abi, tools } = this.structure;
    const products = tools.map(({ handle }) =>
      abi.contactSmooth(handle, span.handle, load.handle, this.target, this.begun ? 0 : this.firstForce),
    );
    this.product = products.reduce((sum, product) => sum + product) / this.points;
    this.begun = true;
    return this.force > 1e-2 * this.firstForce;
  }

  /** Lowers the barrier as far as the last correction was taken, but never far ahead of the points. */
  lower(share: number, pressing: number): void {
    this.target =
      Math.max(1 - share, FASTEST_FALL) * Math.max(this.target, Math.min(0.1 * this.product, 5 * this.target));
    this.force = Math.max(pressing / this.points, 1e-3 * this.firstForce);
  }

  /**
   * The work that the smoothing takes from the step, relative to that of the tools. The distance from the exact law
   * counts for little: most of it comes from points that have next to no force and next to no gap, and do not matter.
   */
  error(distance: number): number {
    return Math.max(1e-2 * distance, this.target / (this.force * this.motion));
  }
}
