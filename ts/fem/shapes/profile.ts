import { difference, dot, unit } from '../../mesh/dense.js';
import { InputError } from '../../model/errors.js';
import { showPoint } from '../../model/wording.js';
import type { SymmetryPlane } from './symmetry.js';

/** The angle of one facet of a fillet in a drawing, in radians. */
const OUTLINE_ANGLE = 0.08;

interface Corner {
  point: number[];
  radius: number;
}

const turnOf = (first: number[], second: number[]): number => first[0] * second[1] - first[1] * second[0];
const after = <Entry>(ring: Entry[], index: number, steps = 1): Entry =>
  ring[(index + steps + ring.length) % ring.length];
const moved = (point: number[], direction: number[], distance: number): number[] =>
  point.map((value, axis) => value + distance * direction[axis]);

function refuseCrossing(corners: Corner[], key: string): void {
  const sides = corners.map(({ point }, index) => [point, after(corners, index).point]);
  const straddles = ([from, to]: number[][], [first, second]: number[][]): boolean =>
    turnOf(difference(to, from), difference(first, from)) * turnOf(difference(to, from), difference(second, from)) < 0;
  for (const [index, side] of sides.entries()) {
    const other = sides.slice(index + 2).find((later) => straddles(side, later) && straddles(later, side));
    if (!other) continue;
    throw new InputError(
      `${key}.points`,
      `the sides from ${showPoint(side[0])} and from ${showPoint(other[0])} cross. List the corners in order around the tool.`,
    );
  }
}

/** Completes a profile that is drawn up to a plane of symmetry with its mirror image. */
function unfold(corners: Corner[], { axis, position, side, holds }: SymmetryPlane): Corner[] {
  const onPlane = corners.map(({ point }) => holds(point[axis]));
  const last = onPlane.findIndex((on, index) => on && after(onPlane, index));
  const half = corners.every(({ point }, index) => onPlane[index] || side * (point[axis] - position) > 0);
  if (last < 0 || !half || onPlane.filter(Boolean).length > 2) return corners;
  const open = corners.map((_, index) => after(corners, last, index + 1));
  const mirrored = open
    .slice(1, -1)
    .map(({ point, radius }) => ({ point: point.with(axis, 2 * position - point[axis]), radius }));
  return [...open, ...mirrored.reverse()];
}

/**
 * A polygon with rounded corners, as the kernels take it, and its thickness: the radius of a disc with the same ratio
 * of area to perimeter.
 */
export function describeProfile(
  points: number[][],
  fillet: number | number[],
  planes: SymmetryPlane[],
  key: string,
): { parameters: number[]; thickness: number; outline: number[][] } {
  const given = points.map((point, index) => ({ point, radius: Array.isArray(fillet) ? fillet[index] : fillet }));
  refuseCrossing(given, key);
  const corners = planes.filter(({ axis }) => axis < 2).reduce(unfold, given);
  const area = corners.reduce((sum, { point }, index) => sum + turnOf(point, after(corners, index).point) / 2, 0);
  if (area < 0) corners.reverse();

  const sides = corners.map(({ point }, index) => difference(after(corners, index).point, point));
  const perimeter = sides.reduce((sum, side) => sum + Math.hypot(...side), 0);
  if (Math.abs(area) < 1e-12 * perimeter ** 2)
    throw new InputError(`${key}.points`, 'the corners lie on one line. Give the tool a thickness.');
  const tangents = sides.map(unit);
  const angles = tangents.map((tangent, index) =>
    Math.atan2(turnOf(after(tangents, index, -1), tangent), dot(after(tangents, index, -1), tangent)),
  );
  const cusp = angles.findIndex((angle) => Math.PI - Math.abs(angle) < 1e-9);
  if (cusp >= 0) {
    throw new InputError(
      `${key}.points`,
      `the outline turns back on itself at ${showPoint(corners[cusp].point)}. List the corners in order around the tool.`,
    );
  }
  const setbacks = corners.map(({ radius }, index) => radius * Math.tan(Math.abs(angles[index]) / 2));

  const outline: number[][] = [];
  const parameters = corners.flatMap(({ point, radius }, index) => {
    const [tangent, angle] = [tangents[index], angles[index]];
    const length = Math.hypot(...sides[index]) - setbacks[index] - after(setbacks, index);
    if (length < -1e-9 * perimeter) {
      const ends = `${showPoint(point)} and ${showPoint(after(corners, index).point)}`;
      throw new InputError(
        `${key}.fillet`,
        `the fillets at ${ends} overlap by ${Number((-length).toPrecision(3))}. Make them smaller, or the side longer.`,
      );
    }
    const side = angle < 0 ? -1 : 1;
    const start = moved(point, tangent, setbacks[index]);
    const centre = moved(start, [-tangent[1], tangent[0]], side * radius);
    const facets = radius > 0 ? Math.ceil(Math.abs(angle) / OUTLINE_ANGLE) : 0;
    for (let facet = facets; facet >= 0; facet--) {
      const along = Math.atan2(tangent[1], tangent[0]) - (facet && (angle * facet) / facets);
      outline.push(moved(centre, [Math.sin(along), -Math.cos(along)], side * radius));
    }
    const heading = Math.atan2(tangent[1], tangent[0]) - angle / 2;
    const middle = [side * Math.sin(heading), -side * Math.cos(heading)];
    return [...centre, radius, side, ...middle, Math.cos(angle / 2), ...start, ...tangent, Math.max(length, 0)];
  });
  return { parameters, outline, thickness: (2 * Math.abs(area)) / perimeter };
}
