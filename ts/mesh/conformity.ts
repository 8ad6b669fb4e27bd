import { InputError } from '../model/errors.js';
import { CornerIndex } from './corner-index.js';
import { elementType } from './elements/index.js';
import { blockOf, elementNumber, type Block, type Mesh } from './mesh.js';
import { MOST_FACE_CORNERS } from './topology.js';

function forEachFace(blocks: Block[], visit: (element: number, corners: number[]) => void): void {
  for (const { type, first, count, nodes } of blocks) {
    const { faces, nodeCount } = elementType(type);
    const sides = faces.map((face) => face.nodes.slice(0, elementType(face.type).cornerCount));
    for (let cell = 0; cell < count; cell++) {
      const nodeOf = (local: number): number => nodes[cell * nodeCount + local];
      for (const side of sides) visit(first + cell, side.map(nodeOf));
    }
  }
}

/** Refuses a linear and a quadratic element that share a face: its midside nodes would hold on to one of them only. */
export function checkOrders(mesh: Mesh, key: string): void {
  const [linear, quadratic] = [1, 2].map((order) =>
    mesh.blocks.filter(({ type }) => elementType(type).order === order),
  );
  if (linear.length === 0 || quadratic.length === 0) return;
  const faceCount = linear.reduce((sum, { type, count }) => sum + count * elementType(type).faces.length, 0);
  const index = new CornerIndex(mesh.nodeCount, faceCount, MOST_FACE_CORNERS);
  forEachFace(linear, (element, corners) => index.add(corners, 0, corners.length, element));
  forEachFace(quadratic, (element, corners) => {
    const neighbour = index.find(corners, 0, corners.length);
    if (neighbour < 0) return;
    const [first, second] = [neighbour, element].map(
      (one) => `${elementNumber(mesh, one)} (${blockOf(mesh, one).type})`,
    );
    throw new InputError(
      key,
      `elements ${first} and ${second} share a face, but only one has midside nodes, so the body would open there. ` +
        'Mesh it with one order throughout.',
    );
  });
}
