import { InputError } from '../../model/errors.js';
import type { Annulus } from '../../model/types.js';
import type { MeshSource } from '../source.js';
import { gridSource } from './grid.js';

/** Exact at right angles, so that nodes on a plane of symmetry lie in it. */
function cosine(degrees: number): number {
  return Math.abs(degrees % 180) === 90 ? 0 : Math.cos((degrees * Math.PI) / 180);
}

export function annulusSource({ radii: [inner, outer], angle, cells, element }: Annulus, key: string): MeshSource {
  if (angle / cells[1] >= 180) {
    const least = Math.floor(angle / 180) + 1;
    throw new InputError(`${key}.cells`, `a cell would span ${angle / cells[1]}°. Use at least ${least} cells around.`);
  }
  return gridSource({
    key,
    cells,
    element,
    closedAxis: angle === 360 ? 1 : undefined,
    sides: [
      ['inner', 'outer'],
      ['start', 'end'],
    ],
    coordinate: ([across, around], axis) =>
      (inner + ((outer - inner) * across) / cells[0]) * cosine((angle * around) / cells[1] - 90 * axis),
  });
}
