import type { Abi, IterateHandle } from '../kernel/abi.generated.js';
import { solveSemidefinite } from '../mesh/small-matrix.js';

/** One part of the state that LATIN iterates on. The stages propose its updates, and the driver applies them. */
export interface IteratedField {
  iterate: IterateHandle;
  /** Turns the field's squared norm into an energy, so that fields can be compared. */
  weight: number;
}

/** Anderson acceleration: steps to the combination of the last few iterates whose update would be least. */
export class Anderson {
  /** Products of the remembered updates, the newest first. */
  private gram: number[][] = [];

  constructor(
    private readonly abi: Abi,
    private readonly fields: readonly IteratedField[],
    private readonly depth: number,
  ) {}

  forget(): void {
    this.gram = [];
  }

  /** Applies the updates that the stages have proposed. */
  advance(): void {
    this.remember();
    const coefficients = this.coefficients();
    for (const { iterate } of this.fields) this.abi.iterateAdvance(iterate, coefficients);
  }

  /** Takes back half of the last advance. */
  retreat(): void {
    for (const { iterate } of this.fields) this.abi.iterateRetreat(iterate);
  }

  private remember(): void {
    const count = Math.min(this.gram.length, this.depth);
    const newest = Array.from({ length: count + 1 }, () => 0);
    const products = new Float64Array(count + 1);
    for (const { iterate, weight } of this.fields) {
      this.abi.iterateProducts(iterate, products);
      products.forEach((product, age) => (newest[age] += weight * product));
    }
    // An update twice the size of the last shows that the older ones describe another problem.
    const misled = count > 0 && newest[0] > 4 * this.gram[0][0];
    const older = this.gram.slice(0, count).map((row, age) => [newest[age + 1], ...row.slice(0, count)]);
    this.gram = misled ? [[newest[0]]] : [newest, ...older];
  }

  /** Least squares on the differences of successive updates. */
  private coefficients(): Float64Array {
    const { gram } = this;
    const count = gram.length - 1;
    const along = (update: number, difference: number): number =>
      gram[update][difference] - gram[update][difference + 1];
    const normal = new Float64Array(count * count).map((_, index) => {
      const [row, column] = [Math.floor(index / count), index % count];
      return along(row, column) - along(row + 1, column);
    });
    const rightSide = new Float64Array(count).map((_, difference) => along(0, difference));
    return solveSemidefinite(normal, rightSide, 1e-8);
  }
}
