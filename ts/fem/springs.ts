import type { MatrixHandle } from '../kernel/abi.generated.js';
import type { Vector } from '../kernel/vector.js';
import { indicesWhere } from '../mesh/indices.js';
import { select } from '../mesh/select.js';
import type { Foundation } from './blocks.js';
import { createMatrix, Layout } from './layout.js';
import { spreadEvenly } from './shares.js';

/** Springs from the nodes to the ground. */
export class Springs {
  /** The unknowns that have one. */
  readonly unknowns: Int32Array;
  private readonly stiffnesses: Float64Array;
  private readonly matrix: MatrixHandle;
  private readonly product: Vector;

  constructor(private readonly foundation: Foundation) {
    const { model, mesh, scope, reference } = foundation;
    const totals = new Float64Array(mesh.coordinates.length);
    for (const [index, { on, stiffness }] of model.springs.entries()) {
      const selection = select(mesh, on, `springs.${index}.on`, 'nodes');
      const shares = spreadEvenly(
        foundation,
        selection,
        stiffness.map((total) => () => total),
      );
      shares.forEach((share, unknown) => (totals[unknown] += share));
    }
    this.unknowns = indicesWhere(totals.length, (unknown) => totals[unknown] !== 0);
    this.stiffnesses = Float64Array.from(this.unknowns, (unknown) => totals[unknown]);
    this.matrix = createMatrix(scope.abi, new Layout(mesh.dimension, reference.size / mesh.dimension).coupling());
    this.product = scope.zeros(reference.size);
    this.addStiffness(this.matrix);
  }

  addStiffness(matrix: MatrixHandle): void {
    this.foundation.scope.abi.matrixAdd(matrix, this.unknowns, this.unknowns, this.stiffnesses);
  }

  /** The result is overwritten by the next call. */
  forces(displacements: Vector): Vector {
    this.foundation.scope.abi.matrixMultiply(this.matrix, displacements.handle, this.product.handle);
    return this.product;
  }
}
