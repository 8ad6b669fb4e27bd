import { distinct, maskOf } from '../mesh/indices.js';
import type { Mesh } from '../mesh/mesh.js';
import { select } from '../mesh/select.js';
import { boundaryOf, faceOf } from '../mesh/topology.js';
import type { Selector } from '../model/types.js';
import type { Layout } from './layout.js';

/** The points that a tool may touch. Each is a weighted sum of `terms` nodes, the first of which is its own. */
export interface ContactPoints {
  faces: Int32Array;
  /** One per point. */
  ownNodes: Int32Array;
  terms: number;
  nodes: Int32Array;
  weights: Float64Array;
}

/**
 * An even pressure on a quadratic face gives its corners no force, or a pull, which contact cannot supply. So the point
 * of a mid-side node takes this much of each corner with a minus sign, and an even pressure pushes on every point.
 */
const CORNER_WEIGHT = 1 / 3;

function cornersOfMidsides(mesh: Mesh, faces: Int32Array): Map<number, number[]> {
  const corners = new Map<number, number[]>();
  for (const face of faces) {
    const { type, nodes } = faceOf(mesh, face);
    if (type.dimension < 2) continue;
    type.midsides.forEach((ends, index) =>
      corners.set(
        nodes[type.cornerCount + index],
        ends.map((end) => nodes[end]),
      ),
    );
  }
  return corners;
}

/** @param toolNode The node that carries the travel of a tool driven by force. Points are then taken relative to it. */
export function findContactPoints(
  mesh: Mesh,
  layout: Layout,
  against: Selector | undefined,
  key: string,
  toolNode?: number,
): ContactPoints {
  const selection = select(mesh, against, key, 'nodes');
  const outer = maskOf(mesh.nodeCount, boundaryOf(mesh).nodes);
  const onSurface = selection.nodes.filter((node) => outer[node]);
  const solid = onSurface.length > 0 && (mesh.dimension === 1 || mesh.blocks.some(({ type }) => type !== 'bar2'));
  const ownNodes = distinct(solid ? onSurface : selection.nodes);
  const corners = cornersOfMidsides(mesh, selection.faces);

  const terms = (corners.size > 0 ? 3 : 1) + (toolNode === undefined ? 0 : 1);
  const nodes = new Int32Array(ownNodes.length * terms);
  const weights = new Float64Array(nodes.length);
  ownNodes.forEach((node, point) => {
    const [start, end] = [point * terms, (point + 1) * terms];
    const ends = corners.get(node);
    nodes.fill(node, start, end).set(ends ?? [], start + 1);
    weights.set(ends ? [1 + 2 * CORNER_WEIGHT, -CORNER_WEIGHT, -CORNER_WEIGHT] : [1], start);
    if (toolNode !== undefined) [nodes[end - 1], weights[end - 1]] = [toolNode, -1];
  });
  layout.couple(nodes, terms);
  return { faces: selection.faces, ownNodes, terms, nodes, weights };
}
