// Surfaces of revolution, as the facets of an STL file.

/** @param {number} degrees */
const turned = (degrees) =>
  [Math.cos, Math.sin].map((part) => Math.round(1e12 * part((degrees * Math.PI) / 180)) / 1e12);

/**
 * The ends of `count` chords of a circle, between two angles in degrees.
 * @param {number[]} centre @param {number} radius @param {number} from @param {number} to @param {number} count
 */
export function arc(centre, radius, from, to, count) {
  return Array.from({ length: count + 1 }, (_, index) =>
    turned(from + ((to - from) * index) / count).map((part, axis) => centre[axis] + radius * part),
  );
}

/**
 * Turns an outline of [radius, y] about the y axis, from x towards z. The solid is on the outline's left.
 * @param {number[][]} outline @param {number} sectors
 */
export function revolve(outline, sectors, angle = 360) {
  const around = arc([0, 0], 1, 0, angle, sectors);
  return around.slice(1).flatMap((next, sector) => {
    const [near, far] = [around[sector], next].map(([x, z]) =>
      outline.map(([radius, y]) => [radius * x, y, radius * z]),
    );
    return outline
      .slice(1)
      .flatMap(([radius], row) => [
        ...(radius > 0 ? [[near[row], near[row + 1], far[row + 1]]] : []),
        ...(outline[row][0] > 0 ? [[near[row], far[row + 1], far[row]]] : []),
      ]);
  });
}
