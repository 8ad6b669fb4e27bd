import { extentOf } from '../../mesh/geometry.js';
import type { Mesh } from '../../mesh/mesh.js';
import { boundaryOf } from '../../mesh/topology.js';
import type { Support } from '../supports.js';

/**
 * A plane at the end of the mesh whose nodes are held on it. A tool is often drawn cut there as well, and the cut must
 * not count as a face: nodes on the plane would slip along it into the tool.
 */
export interface SymmetryPlane {
  axis: number;
  /** Whether a coordinate along the axis lies on the plane. */
  holds: (coordinate: number) => boolean;
  position: number;
  /** 1 if the body is on the plane's upper side, else -1. */
  side: number;
}

export function symmetryPlanes(mesh: Mesh, supports: Support[]): SymmetryPlane[] {
  const { lowest, highest, diagonal } = extentOf(mesh);
  const planes = lowest.flatMap((low, axis) =>
    [low, highest[axis]].map((position, end) => ({
      axis,
      position,
      side: 1 - 2 * end,
      holds: (coordinate: number) => Math.abs(coordinate - position) <= 1e-6 * diagonal,
    })),
  );
  const { dimension, coordinates } = mesh;
  const fixed = new Uint8Array(coordinates.length);
  for (const { unknowns, motion } of supports)
    unknowns.forEach((unknown, index) => motion?.amounts[index] === 0 && !motion.isTotal && (fixed[unknown] = 1));
  // A whole face must be held: the edge of a clamped end lies on the sides too, and they are free.
  const { count, offsets, nodes } = boundaryOf(mesh);
  return planes.filter(({ axis, holds }) => {
    const isHeld = (node: number): boolean =>
      fixed[node * dimension + axis] === 1 && holds(coordinates[node * dimension + axis]);
    for (let face = 0; face < count; face++) {
      const [start, end] = [offsets[face], offsets[face + 1]];
      if (end - start > 1 && isHeld(nodes[start]) && nodes.subarray(start, end).every(isHeld)) return true;
    }
    return false;
  });
}
