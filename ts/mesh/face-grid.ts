import { difference, dot, solveDense } from './dense.js';
import { extentOf, positionAt, tangentsAt, type Points } from './geometry.js';
import type { Cell } from './mesh.js';

export interface Hit {
  face: Cell;
  xi: number[];
  distance: number;
}

/** Finds where short rays leave a body, among some of its faces. */
export class FaceGrid<Face extends Cell & { centre: number[]; normal: number[] }> {
  private readonly cells = new Map<string, { face: Face; radius: number }[]>();
  private readonly spacing: number;

  /** @param reach The longest ray. */
  constructor(
    private readonly points: Points,
    faces: Face[],
    private readonly reach: number,
  ) {
    const extents = faces.map(({ nodes }) => extentOf(points, nodes));
    this.spacing = Math.max(reach / 2, extents.reduce((sum, { diagonal }) => sum + diagonal, 0) / faces.length);
    for (const [index, { lowest, highest, diagonal }] of extents.entries()) {
      for (const key of this.keysBetween(lowest, highest)) {
        (this.cells.get(key) ?? this.cells.set(key, []).get(key))?.push({ face: faces[index], radius: diagonal });
      }
    }
  }

  /** The nearest face that a ray of unit direction meets from inside. */
  exit(origin: number[], direction: number[]): Hit | undefined {
    const end = origin.map((value, axis) => value + this.reach * direction[axis]);
    const keys = this.keysBetween(
      origin.map((value, axis) => Math.min(value, end[axis])),
      origin.map((value, axis) => Math.max(value, end[axis])),
    );
    let nearest: Hit | undefined;
    for (const { face, radius } of new Set(keys.flatMap((key) => this.cells.get(key) ?? []))) {
      if (dot(face.normal, direction) < 0.5) continue;
      const offset = difference(face.centre, origin);
      if (dot(offset, offset) - dot(offset, direction) ** 2 > 0.5 * radius ** 2) continue;
      const hit = this.intersect(face, origin, direction);
      if (hit && hit.distance > 0 && hit.distance < (nearest?.distance ?? this.reach)) nearest = hit;
    }
    return nearest;
  }

  private intersect(face: Face, origin: number[], direction: number[]): Hit | undefined {
    let [xi, distance] = [[...face.type.center], 0];
    for (let iteration = 0; iteration < 4; iteration++) {
      const tangents = tangentsAt(this.points, face, xi);
      const matrix = direction.map((component, axis) => [...tangents.map((tangent) => tangent[axis]), -component]);
      const change = solveDense(matrix, difference(origin, positionAt(this.points, face, xi)));
      [xi, distance] = [xi.map((value, axis) => value + change[axis]), change[xi.length]];
      if (!face.type.contains(xi, 0.3)) return undefined;
    }
    return face.type.contains(xi, 1e-3) ? { face, xi, distance } : undefined;
  }

  private keysBetween(lowest: number[], highest: number[]): string[] {
    let keys = [''];
    for (const [axis, low] of lowest.entries()) {
      const [first, last] = [low, highest[axis]].map((value) => Math.floor(value / this.spacing));
      keys = keys.flatMap((key) => Array.from({ length: last - first + 1 }, (_, cell) => `${key} ${first + cell}`));
    }
    return keys;
  }
}
