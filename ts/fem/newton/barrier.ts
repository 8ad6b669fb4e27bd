import { ContactRow } from '../../kernel/abi.generated.js';
import type { Vector } from '../../kernel/vector.js';
import type { Span } from '../span.js';
import type { Structure } from '../structure.js';

const T = ((globalThis as Record<string, unknown>).TUNE ?? {}) as Record<string, number>;

/**
 * Smooths the contact law over one step, less with each iteration. It takes a dozen iterations however the points come
 * and go, where deciding them one by one can take hundreds: as under a blank holder, where most touch with no force.
 */
export class Barrier {
  /** The product of force and gap that each point is held to. */
  value: number;
  private force: number;
  private mean = 0;
  private readonly points: number;
  private readonly motion: number;
  private readonly leastPressing: number;

  constructor(
    private readonly structure: Structure,
    span: Span,
  ) {
    const { tools } = structure;
    const [start, end] = span.times;
    this.points = tools.reduce((count, { points }) => count + points.ownNodes.length, 0);
    const pressing = tools.reduce(
      (total, tool) => tool.read(ContactRow.normalForce).reduce((sum, force) => sum + force, total),
      0,
    );
    const size = Math.min(...tools.map(({ faceSize }) => faceSize), structure.extent);
    const stiffness = Math.max(...tools.map((tool) => tool.rows(ContactRow.stiffness).largest()));
    this.motion = Math.max(span.increments.largest(), ...tools.map((tool) => tool.travel(start, end)), 1e-3 * size);
    this.force = pressing / this.points || (T.f0 ?? 1e-7) * stiffness * size;
    this.value = (T.t0 ?? 0.02) * this.force * this.motion;
    this.leastPressing = 1e-3 * this.force * this.points;
  }

  /** Returns how many points take part: all. */
  linearize(span: Span, load: Vector): number {
    const { abi, tools } = this.structure;
    this.mean =
      tools.reduce(
        (sum, { handle }) => sum + abi.contactSmooth(handle, span.handle, load.handle, this.value, this.force),
        0,
      ) / this.points;
    this.force = 0;
    return this.points;
  }

  /**
   * The work that the smoothing takes from the step, relative to that of the tools. The distance from the exact law
   * counts for little: most of it comes from points that have next to no force and next to no gap, and do not matter.
   */
  error(distance: number, pressing: number): number {
    return Math.max(
      (T.dw ?? 1e-2) * distance,
      (this.value * this.points) / (Math.max(pressing, this.leastPressing) * this.motion),
    );
  }

  /** @param share How much of the last correction was taken. */
  lower(share: number): void {
    this.value =
      Math.max(1 - share, T.sig ?? 0.1) *
      Math.max(this.value, Math.min((T.mw ?? 0.3) * this.mean, (T.up ?? 5) * this.value));
  }
}
