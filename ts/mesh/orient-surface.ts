import { InputError } from '../model/errors.js';
import { countOf, showPoint } from '../model/wording.js';
import type { TriangleSurface } from './surface.js';
import { TripleIndex } from './triple-index.js';

/** Cavities are sought in this many of the largest bodies, which keeps the search linear. */
const MOST_HOSTS = 256;

/** Triangles that are joined through their edges. */
interface Shell {
  triangles: Int32Array;
  isClosed: boolean;
}

const nextCorner = (corner: number): number => (corner % 3 === 2 ? corner - 2 : corner + 1);

/** Twice the area of a triangle, along one axis. */
function areaAlong({ vertices, triangles }: TriangleSurface, triangle: number, axis: number): number {
  const [a, b, c] = [3 * triangles[3 * triangle], 3 * triangles[3 * triangle + 1], 3 * triangles[3 * triangle + 2]];
  const [u, v] = [(axis + 1) % 3, (axis + 2) % 3];
  return (
    (vertices[b + u] - vertices[a + u]) * (vertices[c + v] - vertices[a + v]) -
    (vertices[b + v] - vertices[a + v]) * (vertices[c + u] - vertices[a + u])
  );
}

export function areaOf(surface: TriangleSurface, triangle: number): number {
  let square = 0;
  for (let axis = 0; axis < 3; axis++) square += areaAlong(surface, triangle, axis) ** 2;
  return Math.sqrt(square) / 2;
}

/** For the edge from each corner to the next, the corner that starts it in the one other triangle there, or -1. */
function pairEdges({ triangles }: TriangleSurface): Int32Array {
  const edges = new TripleIndex(triangles.length);
  const firstUse = new Int32Array(triangles.length).fill(-1);
  const isBranching = new Uint8Array(triangles.length);
  const twins = new Int32Array(triangles.length).fill(-1);
  for (let corner = 0; corner < triangles.length; corner++) {
    const [from, to] = [triangles[corner], triangles[nextCorner(corner)]];
    const edge = edges.add(Math.min(from, to), Math.max(from, to), 0);
    const first = firstUse[edge];
    if (first < 0) {
      firstUse[edge] = corner;
    } else if (twins[first] >= 0) {
      isBranching[edge] = 1;
      twins[twins[first]] = -1;
      twins[first] = -1;
    } else if (!isBranching[edge]) {
      twins[first] = corner;
      twins[corner] = first;
    }
  }
  return twins;
}

/** Finds the shells, and in `signs` gives -1 to each triangle that disagrees with the first of its shell. */
function findShells(surface: TriangleSurface, signs: Int8Array, key: string): Shell[] {
  const { triangles, vertices } = surface;
  const twins = pairEdges(surface);
  const queue = new Int32Array(signs.length);
  const shells: Shell[] = [];
  for (let seed = 0, end = 0; seed < signs.length; seed++) {
    if (signs[seed] !== 0) continue;
    const start = end;
    let isClosed = true;
    signs[seed] = 1;
    queue[end++] = seed;
    for (let place = start; place < end; place++) {
      const triangle = queue[place];
      for (let corner = 3 * triangle; corner < 3 * triangle + 3; corner++) {
        if (twins[corner] < 0) {
          isClosed = false;
          continue;
        }
        const neighbour = Math.floor(twins[corner] / 3);
        // Neighbours that agree run along their edge in opposite directions.
        const sign = triangles[twins[corner]] === triangles[corner] ? -signs[triangle] : signs[triangle];
        if (signs[neighbour] === -sign) {
          const point = showPoint(vertices.subarray(3 * triangles[corner], 3 * triangles[corner] + 3));
          throw new InputError(key, `the surface twists onto itself near ${point}, and has no outside. Repair it.`);
        }
        if (signs[neighbour] === 0) queue[end++] = neighbour;
        signs[neighbour] = sign;
      }
    }
    shells.push({ triangles: queue.subarray(start, end), isClosed });
  }
  return shells;
}

function reverse({ triangles }: Shell, signs: Int8Array): void {
  for (const triangle of triangles) signs[triangle] *= -1;
}

/** The volume of a closed shell, negative if it faces inward, and the corners of its box. */
function measure(surface: TriangleSurface, shell: Shell, signs: Int8Array): { volume: number; box: number[][] } {
  const { vertices, triangles } = surface;
  const box = [0, 1, 2].map(() => [Infinity, -Infinity]);
  const base = vertices[3 * triangles[3 * shell.triangles[0]]];
  let volume = 0;
  for (const triangle of shell.triangles) {
    const flux = (signs[triangle] * areaAlong(surface, triangle, 0)) / 6;
    for (let corner = 3 * triangle; corner < 3 * triangle + 3; corner++) {
      volume += flux * (vertices[3 * triangles[corner]] - base);
      for (let axis = 0; axis < 3; axis++) {
        box[axis][0] = Math.min(box[axis][0], vertices[3 * triangles[corner] + axis]);
        box[axis][1] = Math.max(box[axis][1], vertices[3 * triangles[corner] + axis]);
      }
    }
  }
  return { volume, box };
}

/** Turns closed shells outward. One within another may be a cavity, so it turns only when that one does. */
function turnOutward(
  surface: TriangleSurface,
  shells: Shell[],
  signs: Int8Array,
  warn: (problem: string) => void,
): void {
  const bodies = shells
    .filter(({ isClosed }) => isClosed)
    .map((shell) => ({ shell, ...measure(surface, shell, signs) }))
    .sort((first, second) => Math.abs(second.volume) - Math.abs(first.volume));
  const hosts = bodies.slice(0, MOST_HOSTS);
  let [hasTurned, hasCavity] = [false, false];
  for (const body of bodies) {
    const { volume } =
      hosts.find(({ box }) => box.every(([low, high], axis) => low < body.box[axis][0] && high > body.box[axis][1])) ??
      body;
    if (volume < 0) reverse(body.shell, signs);
    hasTurned ||= volume < 0;
    hasCavity ||= volume < 0 !== body.volume < 0;
  }
  if (hasTurned) warn('a closed surface was inside out, and has been turned.');
  if (hasCavity) warn('a closed surface within another faces inward, and is taken for a cavity.');
}

/** Makes neighbours agree, in place, on the side that has the greater area; then turns closed shells outward. */
export function orientSurface(surface: TriangleSurface, key: string, warn: (problem: string) => void): void {
  const { triangles } = surface;
  const signs = new Int8Array(triangles.length / 3);
  const shells = findShells(surface, signs, key);
  for (const shell of shells) {
    const vote = shell.triangles.reduce((sum, triangle) => sum + signs[triangle] * areaOf(surface, triangle), 0);
    if (vote < 0) reverse(shell, signs);
  }
  const outvoted = signs.reduce((count, sign) => count + Number(sign < 0), 0);
  if (outvoted > 0) warn(`turned ${countOf(outvoted, 'facet')} that faced the other way from the rest.`);
  turnOutward(surface, shells, signs, warn);
  for (let triangle = 0; triangle < signs.length; triangle++) {
    if (signs[triangle] < 0) triangles.subarray(3 * triangle + 1, 3 * triangle + 3).reverse();
  }
}
