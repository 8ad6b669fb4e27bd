import { measureOf } from '../mesh/geometry.js';
import type { Structure } from './structure.js';

export interface WorstElement {
  element: number;
  /** What is left of the volume at its worst corner, against its longest edges: 1 as it started, negative once folded. */
  shape: number;
}

/**
 * The element whose shape has suffered most. The kernels guard the integration points, but a corner can fold between
 * them, and an element can be flattened to nothing at constant volume.
 */
export function worstElement({ blocks, foundation, positions }: Structure): WorstElement {
  const { dimension, coordinates } = foundation.mesh;
  const present = positions.read();
  const worst = { element: 0, shape: Infinity };
  for (const { type, elements, connectivity, nodesPerElement } of blocks) {
    const terms = type.nodes.slice(0, type.cornerCount).map((xi) => type.gradients(xi));
    const tangents = Array.from({ length: type.dimension }, () => Array.from({ length: dimension }, () => 0));
    const shapeAt = (points: Float64Array, start: number, gradients: number[]): number => {
      let longest = 0;
      for (let along = 0; along < type.dimension; along++) {
        let square = 0;
        for (let axis = 0; axis < dimension; axis++) {
          let sum = 0;
          for (let local = 0; local < type.nodeCount; local++)
            sum += gradients[local * type.dimension + along] * points[connectivity[start + local] * dimension + axis];
          tangents[along][axis] = sum;
          square += sum * sum;
        }
        longest = Math.max(longest, square);
      }
      return measureOf(tangents) / longest ** (type.dimension / 2);
    };
    for (let index = 0; index < elements.length; index++) {
      for (const gradients of terms) {
        const initial = shapeAt(coordinates, index * nodesPerElement, gradients);
        // A corner that was collapsed from the start has no shape to lose.
        const shape = initial > 1e-9 ? shapeAt(present, index * nodesPerElement, gradients) / initial : 1;
        if (shape < worst.shape) [worst.element, worst.shape] = [elements[index], shape];
      }
    }
  }
  return worst;
}
