import { InputError } from '../../model/errors.js';
import { AXES } from '../../model/space.js';
import type { Box } from '../../model/types.js';
import { countOf, listOf } from '../../model/wording.js';
import { ELEMENT_NAMES, elementType } from '../elements/index.js';
import type { MeshSource } from '../source.js';
import { gridSource } from './grid.js';

/** The share of an axis that lies before a grid position, when cell sizes grow geometrically by `grading` overall. */
function gradedShare(position: number, cells: number, grading: number): number {
  if (grading === 1 || cells === 1) return position / cells;
  const growth = Math.log(grading) / (cells - 1);
  const before = (cell: number): number => Math.expm1(growth * cell) / Math.expm1(growth * cells);
  // Linear within a cell, which keeps mid-side nodes in the middle.
  const cell = Math.floor(position);
  return before(cell) + (position - cell) * (before(cell + 1) - before(cell));
}

export function boxSource({ origin, size, cells, element, grading, diagonals }: Box, key: string): MeshSource {
  if (elementType(element).dimension !== size.length) {
    const suitable = ELEMENT_NAMES.filter((name) => name !== 'bar3' && elementType(name).dimension === size.length);
    throw new InputError(
      `${key}.element`,
      `${element} does not fill a box in ${countOf(size.length, 'dimension')}. Use ${listOf(suitable)}, or change space.`,
    );
  }
  return gridSource({
    key,
    cells,
    element,
    diagonals,
    sides: size.map((_, axis) => [`${AXES[axis]}min`, `${AXES[axis]}max`]),
    coordinate: (point, axis) =>
      (origin?.[axis] ?? 0) + size[axis] * gradedShare(point[axis], cells[axis], grading?.[axis] ?? 1),
  });
}
