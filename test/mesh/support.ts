import { createMesh } from '../../ts/mesh/create.js';
import { elementType } from '../../ts/mesh/elements/index.js';
import { measureOf, tangentsAt } from '../../ts/mesh/geometry.js';
import { cellOf } from '../../ts/mesh/mesh.js';
import { faceOf } from '../../ts/mesh/topology.js';

export const CELL_NAMES = ['bar2', 'tri3', 'tri6', 'quad4', 'quad8', 'tet4', 'tet10', 'wedge6', 'hex8', 'hex20'];

/** A box of 2 × 3 × 5 in 3 × 2 × 2 cells, cut to the dimension of the element. */
export function boxOf(element, { size = [2, 3, 5], cells = [3, 2, 2], grading = [1, 1, 1], ...rest } = {}) {
  const { dimension } = elementType(element);
  const cut = (vector) => vector.slice(0, dimension);
  const box = { size: cut(size), cells: cut(cells), grading: cut(grading), element, ...rest };
  return createMesh({ box }, ['1d', 'plane-strain', '3d'][dimension - 1]);
}

function measure(mesh, cells) {
  return cells
    .flatMap((cell) => {
      const { points, weights } = cell.type.loadRule;
      return points.map((xi, point) => weights[point] * measureOf(tangentsAt(mesh, cell, xi)));
    })
    .reduce((sum, value) => sum + value, 0);
}

export const volumeOf = (mesh) =>
  measure(
    mesh,
    Array.from({ length: mesh.elementCount }, (_, index) => cellOf(mesh, index)),
  );
export const areaOf = (mesh, faces) =>
  measure(
    mesh,
    Array.from(faces, (face) => faceOf(mesh, face)),
  );
