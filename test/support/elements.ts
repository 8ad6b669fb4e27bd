import type { Model } from '../../ts/index.js';
import { createMesh } from '../../ts/mesh/create.js';
import { elementType } from '../../ts/mesh/elements/index.js';
import { cellOf } from '../../ts/mesh/mesh.js';
import { randomNumbers } from './files.js';
import { elastic } from './models.js';

const BENDING = 'incompatible-modes';
const PLANE = [['tri3'], ['tri6'], ['quad4'], ['quad4', BENDING], ['quad8']];
const SOLID = [['tet4'], ['tet10'], ['wedge6'], ['hex8'], ['hex8', BENDING], ['hex20']];

/** Every continuum element, in each formulation and space that it suits. */
export const KINDS = ['plane-strain', 'plane-stress', 'axisymmetric', '3d'].flatMap((space) =>
  (space === '3d' ? SOLID : PLANE).map(([element, formulation]) => {
    const { dimension, order } = elementType(element);
    const name = [element, formulation, space].filter(Boolean).join(' ');
    return { name, element, formulation, space, dimension, order, axes: ['x', 'y', 'z'].slice(0, dimension) };
  }),
);

/** An elastic box of one kind, with its vectors cut to the dimension. */
export function boxModel({ element, formulation, space, dimension }, size, cells, origin = [0, 0, 0]): Model {
  const cut = (vector) => vector.slice(0, dimension);
  return {
    space,
    mesh: { box: { origin: cut(origin), size: cut(size), cells: cut(cells), element } },
    ...(formulation && { sections: [{ formulation }] }),
    materials: { metal: { elastic } },
    analysis: { type: 'static' },
  };
}

/** The model's box given in place, with its corners shaken along its sides and its edges kept straight. */
export function distorted({ mesh: source, space }, amount = 0.2) {
  const { origin, size, cells, element } = source.box;
  const mesh = createMesh(source, space);
  const { dimension, coordinates } = mesh;
  const { cornerCount, midsides } = elementType(element);
  const random = randomNumbers(3);
  const onSide = (value, axis, end) => Math.abs(value - origin[axis] - end * size[axis]) < 1e-9;
  const nodes = Array.from({ length: mesh.nodeCount }, (_, node) =>
    Array.from(coordinates.subarray(node * dimension, (node + 1) * dimension), (value, axis) =>
      onSide(value, axis, 0) || onSide(value, axis, 1)
        ? value
        : value + (amount * (2 * random() - 1) * size[axis]) / cells[axis],
    ),
  );
  const list = Array.from({ length: mesh.elementCount }, (_, index) => [...cellOf(mesh, index).nodes]);
  for (const cell of list) {
    for (const [index, [from, to]] of midsides.entries())
      nodes[cell[cornerCount + index]] = nodes[cell[from]].map((value, axis) => (value + nodes[cell[to]][axis]) / 2);
  }
  const sides = size.flatMap((_, axis) =>
    ['min', 'max'].map((name, end) => [
      'xyz'[axis] + name,
      { nodes: [...nodes.keys()].filter((node) => onSide(nodes[node][axis], axis, end)) },
    ]),
  );
  return { nodes, elements: { [element]: list }, sets: Object.fromEntries(sides) };
}

/** A function of position at each node of a result, laid out like a field. */
export function atNodes({ mesh: { nodeCount, dimension, coordinates } }, values): number[] {
  return Array.from({ length: nodeCount }, (_, node) =>
    values(...coordinates.subarray(node * dimension, (node + 1) * dimension)),
  ).flat();
}

export const onSymmetryPlanes = (axes) => axes.map((axis) => ({ on: `${axis}min`, fix: [axis] }));

/** The model's box given in place, with each node sent to a new position. */
export function mapped(model, map) {
  const mesh = distorted(model, 0);
  return { ...mesh, nodes: mesh.nodes.map((point) => map(...point)) };
}
