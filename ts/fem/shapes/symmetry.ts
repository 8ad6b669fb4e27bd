import { extentOf } from '../../mesh/geometry.js';
import type { Mesh } from '../../mesh/mesh.js';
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
  return planes.filter(({ axis, holds }) =>
    supports.some(({ unknowns, motion }) => {
      const held = unknowns.filter(
        (unknown, index) => motion?.amounts[index] === 0 && unknown % mesh.dimension === axis,
      );
      return held.filter((unknown) => holds(mesh.coordinates[unknown])).length > 1;
    }),
  );
}
