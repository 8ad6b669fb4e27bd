import { elementType, type ElementName } from '../../mesh/elements/index.js';
import type { SourceSet } from '../../mesh/source.js';
import { ENTITY_NOUNS } from '../gmsh/groups.js';
import { GrowingList } from '../growing-list.js';
import { MOST_LABELS, MOST_SETS_PER_CELL } from '../limits.js';
import { holdsIntegers, type Arrays } from './arrays.js';
import { arraysIn, type Cells, type Piece } from './piece.js';

/** By the name of an integer array, its value at each point or cell of the file; NaN in a piece that lacks it. */
export type Labels = Map<string, Float64Array>;

/** The bookkeeping of VTK's filters, and Gmsh's entities. */
const IGNORED = /^(vtk[A-Z]|gmsh:(?!physical$))/;

export function readLabels(pieces: Piece[], section: 'PointData' | 'CellData', arrays: Arrays): Labels {
  const spans = pieces.map((piece) =>
    section === 'PointData' ? [piece.firstPoint, piece.pointCount] : [piece.firstCell, piece.cellCount],
  );
  const total = spans.reduce((sum, [, count]) => sum + count, 0);
  const labels: Labels = new Map();
  for (const [index, piece] of pieces.entries()) {
    const [first, count] = spans[index];
    for (const array of arraysIn(piece, section)) {
      const name = array.attributes.get('Name');
      if (!name || IGNORED.test(name) || !holdsIntegers(array)) continue;
      if (Number(array.attributes.get('NumberOfComponents') || 1) !== 1) continue;
      const given = arrays.read(array, count);
      const values = labels.get(name) ?? new Float64Array(arrays.reserve(array, 8 * total).buffer).fill(NaN);
      values.set(given, first);
      if (labels.set(name, values).size <= MOST_SETS_PER_CELL) continue;
      throw arrays.fault(array, `there are more than ${MOST_SETS_PER_CELL} integer arrays. Save fewer.`);
    }
  }
  return labels;
}

/** Takes the user's numbers out of the labels, if every point or cell has one. */
export function takeNumbers(labels: Labels, name: string): Float64Array | undefined {
  const numbers = labels.get(name);
  labels.delete(name);
  return numbers?.every(Number.isSafeInteger) ? numbers : undefined;
}

/** The indices that have each value; nothing if there are so many values that they identify rather than group. */
function groupBy(count: number, valueAt: (index: number) => number): Map<number, GrowingList<Int32Array>> | undefined {
  const groups = new Map<number, GrowingList<Int32Array>>();
  for (let index = 0; index < count; index++) {
    const value = valueAt(index);
    if (Number.isNaN(value)) continue;
    let group = groups.get(value);
    if (!group) groups.set(value, (group = new GrowingList(Int32Array)));
    if (groups.size > MOST_LABELS) return undefined;
    group.push(index);
  }
  return groups;
}

/** A set of cells for each value of each array: `material-2`. Gmsh's tags are named as in its own files: `surface-2`. */
export function cellSets(labels: Labels, cellsByType: Map<ElementName, Cells>, count: number): Map<string, SourceSet> {
  const sets = new Map<string, SourceSet>();
  if (labels.size === 0) return sets;
  const [places, dimensions] = [new Int32Array(count), new Uint8Array(count)];
  let first = 0;
  for (const [type, cells] of cellsByType) {
    places.set(cells.places.values(), first);
    dimensions.fill(elementType(type).dimension, first, (first += cells.places.length));
  }
  for (const [name, values] of labels) {
    // A tag is unique only within a dimension, and 0 is no group.
    const isPhysical = name === 'gmsh:physical';
    const groups = groupBy(count, (cell) =>
      isPhysical ? 4 * (Math.abs(values[places[cell]]) || NaN) + dimensions[cell] : values[places[cell]],
    );
    for (const [value, cells] of groups ?? []) {
      const setName = isPhysical ? `${ENTITY_NOUNS[value % 4]}-${Math.floor(value / 4)}` : `${name}-${value}`;
      sets.set(setName, { cells: cells.values() });
    }
  }
  return sets;
}

/** Adds a set of nodes for each value of each array. Where cells have taken the name, it ends in `-points`. */
export function addPointSets(sets: Map<string, SourceSet>, labels: Labels, joined?: Int32Array): void {
  for (const [name, values] of labels) {
    for (const [value, points] of groupBy(values.length, (point) => values[point]) ?? []) {
      const nodes = joined ? points.values().map((point) => joined[point]) : points.values();
      sets.set(`${name}-${value}${sets.has(`${name}-${value}`) ? '-points' : ''}`, { nodes });
    }
  }
}
