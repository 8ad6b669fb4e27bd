import type { ParentPoint } from './type.js';

/** A parent domain, which the linear and the quadratic element of one shape share. Corners are in VTK order. */
export interface Domain {
  readonly corners: readonly ParentPoint[];
  /** In the order of the mid-side nodes. */
  readonly edges: readonly (readonly [number, number])[];
  /** The corners of each face, oriented outward. */
  readonly faces: readonly (readonly number[])[];
  readonly clamp: (xi: ParentPoint) => number[];
}

function clampToCube(xi: ParentPoint): number[] {
  return xi.map((value) => Math.max(-1, Math.min(1, value)));
}

function clampToSimplex(xi: ParentPoint): number[] {
  const positive = xi.map((value) => Math.max(0, value));
  const sum = positive.reduce((total, value) => total + value, 0);
  return sum > 1 ? positive.map((value) => value / sum) : positive;
}

export const vertex: Domain = { corners: [[]], edges: [], faces: [], clamp: clampToCube };

export const line: Domain = { corners: [[-1], [1]], edges: [[0, 1]], faces: [[0], [1]], clamp: clampToCube };

// prettier-ignore
export const triangle: Domain = {
  corners: [[0, 0], [1, 0], [0, 1]],
  edges: [[0, 1], [1, 2], [2, 0]],
  faces: [[0, 1], [1, 2], [2, 0]],
  clamp: clampToSimplex,
};

// prettier-ignore
export const quadrangle: Domain = {
  corners: [[-1, -1], [1, -1], [1, 1], [-1, 1]],
  edges: [[0, 1], [1, 2], [2, 3], [3, 0]],
  faces: [[0, 1], [1, 2], [2, 3], [3, 0]],
  clamp: clampToCube,
};

// prettier-ignore
export const tetrahedron: Domain = {
  corners: [[0, 0, 0], [1, 0, 0], [0, 1, 0], [0, 0, 1]],
  edges: [[0, 1], [1, 2], [2, 0], [0, 3], [1, 3], [2, 3]],
  faces: [[0, 2, 1], [0, 1, 3], [1, 2, 3], [2, 0, 3]],
  clamp: clampToSimplex,
};

// prettier-ignore
export const prism: Domain = {
  corners: [[0, 0, -1], [1, 0, -1], [0, 1, -1], [0, 0, 1], [1, 0, 1], [0, 1, 1]],
  edges: [[0, 1], [1, 2], [2, 0], [3, 4], [4, 5], [5, 3], [0, 3], [1, 4], [2, 5]],
  faces: [[0, 2, 1], [3, 4, 5], [0, 1, 4, 3], [1, 2, 5, 4], [2, 0, 3, 5]],
  clamp: (xi) => [...clampToSimplex(xi.slice(0, 2)), ...clampToCube(xi.slice(2))],
};

// prettier-ignore
export const hexahedron: Domain = {
  corners: [[-1, -1, -1], [1, -1, -1], [1, 1, -1], [-1, 1, -1], [-1, -1, 1], [1, -1, 1], [1, 1, 1], [-1, 1, 1]],
  edges: [[0, 1], [1, 2], [2, 3], [3, 0], [4, 5], [5, 6], [6, 7], [7, 4], [0, 4], [1, 5], [2, 6], [3, 7]],
  faces: [[0, 3, 2, 1], [4, 5, 6, 7], [0, 1, 5, 4], [1, 2, 6, 5], [2, 3, 7, 6], [3, 0, 4, 7]],
  clamp: clampToCube,
};
