import { InputError } from '../model/errors.js';
import { extentOf } from './geometry.js';
import { indicesOf, indicesWhere, maskOf, renumber } from './indices.js';
import { areaOf, orientSurface } from './orient-surface.js';
import type { TriangleSurface } from './surface.js';
import { TripleIndex } from './triple-index.js';

/** Vertices within this share of the surface's size are one: single precision and short decimals differ by as much. */
const WELDING = 1e-6;
/** The width of a cell of the search grid, in welding distances. */
const CELL = 8;
/** A triangle lower than this share of the surface's size is a line, whose normal would be noise. */
const FLAT = 1e-9;

/** Joins the corners that coincide. Each takes the position of the first of its kind. */
function weld(corners: Float64Array, lowest: ArrayLike<number>, tolerance: number): TriangleSurface {
  const count = corners.length / 3;
  const cells = new TripleIndex(count);
  const lastInCell = new Int32Array(count).fill(-1);
  const previous = new Int32Array(count);
  const triangles = new Int32Array(count);
  // Planes at the lowest coordinates are common, and should lie in the middle of a cell.
  const cellOf = (corner: number, axis: number, shift: number): number =>
    Math.round((corners[3 * corner + axis] - lowest[axis] + shift) / (CELL * tolerance));
  const agree = (one: number, other: number, axis: number): boolean =>
    Math.abs(corners[3 * one + axis] - corners[3 * other + axis]) <= tolerance;
  const findTwin = (corner: number): number => {
    for (let x = cellOf(corner, 0, -tolerance); x <= cellOf(corner, 0, tolerance); x++) {
      for (let y = cellOf(corner, 1, -tolerance); y <= cellOf(corner, 1, tolerance); y++) {
        for (let z = cellOf(corner, 2, -tolerance); z <= cellOf(corner, 2, tolerance); z++) {
          const cell = cells.find(x, y, z);
          for (let other = cell < 0 ? -1 : lastInCell[cell]; other >= 0; other = previous[other]) {
            if (agree(corner, other, 0) && agree(corner, other, 1) && agree(corner, other, 2)) return other;
          }
        }
      }
    }
    return corner;
  };
  for (let corner = 0; corner < count; corner++) {
    triangles[corner] = findTwin(corner);
    if (triangles[corner] !== corner) continue;
    const cell = cells.add(cellOf(corner, 0, 0), cellOf(corner, 1, 0), cellOf(corner, 2, 0));
    previous[corner] = lastInCell[cell];
    lastInCell[cell] = corner;
  }
  return { vertices: corners, triangles };
}

/** The triangles that pass a test, with only the vertices that they use. */
function keep({ vertices, triangles }: TriangleSurface, test: (triangle: number) => boolean): TriangleSurface {
  const gather = <T extends Int32Array | Float64Array>(from: T, indices: Int32Array, into: T): T => {
    for (let entry = 0; entry < into.length; entry++)
      into[entry] = from[3 * indices[Math.floor(entry / 3)] + (entry % 3)];
    return into;
  };
  const kept = indicesWhere(triangles.length / 3, test);
  const corners = gather(triangles, kept, new Int32Array(3 * kept.length));
  const isUsed = maskOf(vertices.length / 3, corners);
  const { numbers, count } = renumber(isUsed);
  return {
    vertices: gather(vertices, indicesOf(isUsed), new Float64Array(3 * count)),
    triangles: corners.map((vertex) => numbers[vertex]),
  };
}

/** Drops triangles that have lost a vertex to welding, and those that repeat another. */
function withoutRepeats(surface: TriangleSurface): TriangleSurface {
  const { triangles } = surface;
  const seen = new TripleIndex(triangles.length / 3);
  return keep(surface, (triangle) => {
    const [a, b, c] = [triangles[3 * triangle], triangles[3 * triangle + 1], triangles[3 * triangle + 2]];
    if (a === b || b === c || c === a) return false;
    const [least, most, next] = [Math.min(a, b, c), Math.max(a, b, c), seen.size];
    return seen.add(least, a + b + c - least - most, most) === next;
  });
}

function longestEdge({ vertices, triangles }: TriangleSurface, triangle: number): number {
  let longest = 0;
  for (let corner = 0; corner < 3; corner++) {
    const [from, to] = [3 * triangles[3 * triangle + corner], 3 * triangles[3 * triangle + ((corner + 1) % 3)]];
    let square = 0;
    for (let axis = 0; axis < 3; axis++) square += (vertices[to + axis] - vertices[from + axis]) ** 2;
    longest = Math.max(longest, square);
  }
  return Math.sqrt(longest);
}

/**
 * Makes a surface of loose triangles, given as nine coordinates each: welded, without degenerate or repeated ones, and
 * facing outward.
 * @param key What errors name.
 */
export function buildSurface(corners: Float64Array, key: string, warn: (problem: string) => void): TriangleSurface {
  // Volumes must not overflow.
  const faulty = corners.findIndex((value) => !(Math.abs(value) < 1e50));
  if (faulty >= 0) {
    const problem = `facet ${Math.floor(faulty / 9) + 1} has the coordinate ${corners[faulty]}`;
    throw new InputError(key, `${problem}. The file is damaged: export it again.`);
  }
  const empty = new InputError(key, 'there is no facet with an area. Export the surface again.');
  const { lowest, diagonal } = extentOf({ dimension: 3, coordinates: corners });
  if (corners.length === 0 || !(diagonal > 1e-50)) throw empty;
  const welded = withoutRepeats(weld(corners, lowest, WELDING * diagonal));
  // Flat triangles are dropped only afterwards, since they may be all that closes the surface.
  orientSurface(welded, key, warn);
  const surface = keep(
    welded,
    (triangle) => 2 * areaOf(welded, triangle) > FLAT * diagonal * longestEdge(welded, triangle),
  );
  if (surface.triangles.length === 0) throw empty;
  return surface;
}
