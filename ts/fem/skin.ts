import { elementType } from '../mesh/elements/index.js';
import { measureOf, normalOf, positionAt, tangentsAt } from '../mesh/geometry.js';
import { dot } from '../mesh/dense.js';
import type { Cell, Mesh } from '../mesh/mesh.js';
import { boundaryOf, faceOf } from '../mesh/topology.js';
import type { SymmetryPlane } from './shapes/symmetry.js';

export interface SkinFace extends Cell {
  centre: number[];
  normal: number[];
  area: number;
}

/** The surface of a body without its planes of symmetry, and the proportions that follow from it. */
export interface Skin {
  faces: SkinFace[];
  /** The faces on those planes. */
  cuts: SkinFace[];
  /** Twice the volume over the area: the thickness, if the body is a sheet. */
  thickness: number;
  /** The size of that sheet over its thickness: about 1 for a block. Infinite for bars. */
  slenderness: number;
  /** Whether a broad side lies on a plane of symmetry or on a base, so that it cannot bend. */
  backed: boolean;
}

/** From this slenderness on, a body bends far more easily than it stretches. */
export const SLENDER = 8;

export function skinOf(mesh: Mesh, planes: SymmetryPlane[]): Skin {
  const { dimension, coordinates } = mesh;
  if (mesh.blocks.every(({ type }) => elementType(type).dimension === 1))
    return { faces: [], cuts: [], thickness: 0, slenderness: dimension > 1 ? Infinity : 1, backed: false };
  const faces: SkinFace[] = [];
  const cuts: SkinFace[] = [];
  let [volume, surface] = [0, 0];
  const held = planes.map(() => 0);
  for (let index = 0; index < boundaryOf(mesh).count; index++) {
    const face = faceOf(mesh, index);
    const { type, nodes } = face;
    if (type.dimension < dimension - 1) continue;
    const tangents = tangentsAt(mesh, face, type.center);
    const [centre, normal] = [positionAt(mesh, face, type.center), normalOf(tangents)];
    const area = measureOf(tangents) * type.rule.weights.reduce((sum, weight) => sum + weight);
    volume += (area * dot(centre, normal)) / dimension;
    const plane = planes.findIndex(({ axis, holds }) =>
      nodes.every((node) => holds(coordinates[node * dimension + axis])),
    );
    if (plane >= 0) {
      held[plane] += area;
      cuts.push({ type, nodes, centre, normal, area });
      continue;
    }
    faces.push({ type, nodes, centre, normal, area });
    surface += area;
  }
  const thickness = (2 * volume) / surface;
  return {
    faces,
    cuts,
    thickness,
    slenderness: (surface / 2) ** (1 / (dimension - 1)) / thickness,
    backed: held.some((area) => area > surface / 2),
  };
}
