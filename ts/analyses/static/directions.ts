import { ContactRow } from '../../kernel/abi.generated.js';
import type { Vector } from '../../kernel/vector.js';
import type { Span } from '../../fem/span.js';
import type { Structure } from '../../fem/structure.js';
import type { SpaceOperator } from '../../latin/pairs.js';

/** The shear direction, as a share of the secant modulus: far below the elastic one, because the metal flows. */
const SECANT_SHARE = 0.5;
/** The same before anything is known, as a share of the elastic modulus. */
const COLD_SHARE = 0.1;
const BULK_RATIO = 3;
/** The least shear direction, times the stress and the steps: the geometric stiffness that builds up along a window. */
const STRESS_FLOOR = 0.5;
/** The contact direction, as a share of the body's stiffness at the node. Where the node stays open it only drags. */
const TOUCHING_SHARE = 0.2;
const OPEN_SHARE = 0.03 * TOUCHING_SHARE;

/** The search directions of a structure, and the matrix M of the linear stage that they make. */
export class Directions implements SpaceOperator {
  readonly size: number;
  readonly compliances: Vector;
  /** A typical diagonal entry of M. */
  stiffness = 1;
  /** The unknown at which the last factorisation failed, if it did. */
  singular?: number;
  private readonly shape: Vector;

  constructor(private readonly structure: Structure) {
    this.size = structure.size;
    this.compliances = structure.foundation.scope.zeros(this.size);
    this.shape = structure.foundation.scope.zeros(this.size);
  }

  /** Whether the factor is of these directions, for these constraints. */
  ready({ constraints }: Span): boolean {
    return this.structure.system.isFactorizedBy(this, constraints);
  }

  /**
   * Chooses the directions and factorises M.
   * @param measured Whether the last sweep measured the secant moduli and found the nodes that touch.
   */
  choose(span: Span, measured: boolean): void {
    const { abi, system, blocks, tools, springs, finite } = this.structure;
    for (const { handle } of blocks) {
      abi.blockSteer(
        handle,
        measured,
        measured ? SECANT_SHARE : COLD_SHARE,
        finite ? STRESS_FLOOR * span.count : 0,
        BULK_RATIO,
      );
    }
    system.clear();
    this.assembleBlocks(span, measured);
    const diagonal = system.diagonal();
    springs?.addStiffness(system.matrix);
    for (const tool of tools) {
      const gaps = tool.read(ContactRow.closest);
      const [touching, open, near] = this.contactShares();
      tool.setStiffness(diagonal, (point) => (!measured || gaps[point] <= near ? touching : open));
      abi.contactAssemble(tool.handle);
    }
    this.singular = system.factorize(this, span.constraints, { single: true });
    this.describe(span, tools.length > 0 ? system.diagonal() : diagonal);
  }

  solve(loads: Vector, solutions: Vector): void {
    this.structure.system.solve(loads, solutions);
  }

  /** The shares for nodes that touch and for those that do not, and the gap up to which a node counts as touching. */
  private contactShares(): [touching: number, open: number, near: number] {
    const { flexible, skin } = this.structure;
    if (!flexible) return [TOUCHING_SHARE, OPEN_SHARE, 0];
    // A sheet gives way by bending, not by denting: take its stiffness over a span between its thickness and its length.
    const touching = 2 * TOUCHING_SHARE * Math.max(1e-6, skin.slenderness ** -1.5);
    return [touching, 1e-3 * touching, 0.05 * skin.thickness];
  }

  /** M is the mean over a few shapes spread through the window. It only steers, so it need not be exact. */
  private assembleBlocks(span: Span, moved: boolean): void {
    const { abi, blocks, positions, finite } = this.structure;
    const shapes = finite && moved ? Math.min(3, Math.ceil(span.count / 8)) : 1;
    for (let index = 0; index < shapes; index++) {
      const steps = moved ? Math.ceil(((index + 0.5) * span.count) / shapes) : 0;
      this.shape.mix(span.increments, this.size, new Float64Array(span.count).fill(1, 0, steps)).add(positions);
      for (const { handle } of blocks) abi.blockAssemble(handle, this.shape.handle, 1 / shapes);
    }
  }

  private describe({ constraints }: Span, diagonal: Float64Array): void {
    const stride = Math.ceil(diagonal.length / 500) | 1;
    const sample = diagonal.filter((entry, unknown) => unknown % stride === 0 && entry > 0);
    this.stiffness = Math.exp(sample.reduce((total, entry) => total + Math.log(entry), 0) / sample.length);
    for (let unknown = 0; unknown < diagonal.length; unknown++)
      diagonal[unknown] = constraints.equations[unknown] < 0 ? 0 : 1 / diagonal[unknown];
    this.compliances.write(diagonal);
  }
}
