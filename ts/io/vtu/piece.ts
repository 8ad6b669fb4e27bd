import { GrowingList } from '../growing-list.js';
import type { ElementName } from '../../mesh/elements/index.js';
import { holdsIntegers, type Arrays } from './arrays.js';
import { cellTypeOf, explainUnsupported } from './cell-types.js';
import { childrenOf, SAVE_AGAIN, type Tag } from './xml.js';

/** A part of the grid with points of its own. Points and cells are counted on from one piece to the next. */
export interface Piece {
  tag: Tag;
  firstPoint: number;
  pointCount: number;
  firstCell: number;
  cellCount: number;
}

/** All the cells of one type. */
export interface Cells {
  nodes: GrowingList<Int32Array>;
  /** The place of each in the file. */
  places: GrowingList<Int32Array>;
}

export function piecesOf(grid: Tag, arrays: Arrays): Piece[] {
  let [firstPoint, firstCell] = [0, 0];
  return childrenOf(grid, 'Piece').map((tag) => {
    const [pointCount, cellCount] = [arrays.count(tag, 'NumberOfPoints'), arrays.count(tag, 'NumberOfCells')];
    const piece = { tag, firstPoint, pointCount, firstCell, cellCount };
    firstPoint += pointCount;
    firstCell += cellCount;
    return piece;
  });
}

export const arraysIn = ({ tag }: Piece, section: string): Tag[] =>
  childrenOf(tag, section).flatMap((child) => childrenOf(child, 'DataArray'));

/** Three coordinates for each point. */
export function readPoints(piece: Piece, arrays: Arrays): ArrayLike<number> {
  const { tag, pointCount } = piece;
  if (pointCount === 0) return [];
  const array = arraysIn(piece, 'Points').at(0);
  if (!array) throw arrays.fault(tag, `this piece has no <Points>. ${SAVE_AGAIN}`);
  const width = arrays.count(array, 'NumberOfComponents', '3');
  if (width < 1 || width > 3) throw arrays.fault(array, `points have ${width} coordinates here. Give them three.`);
  const given = arrays.read(array, width * pointCount);
  if (width === 3) return given;
  const padded = new Float64Array(3 * pointCount);
  for (let entry = 0; entry < given.length; entry++)
    padded[3 * Math.floor(entry / width) + (entry % width)] = given[entry];
  return padded;
}

/** Adds the cells of a piece to those of their types. */
export function readCells(piece: Piece, arrays: Arrays, cellsByType: Map<ElementName, Cells>): void {
  const { tag, firstPoint, pointCount, firstCell, cellCount } = piece;
  if (cellCount === 0) return;
  const read = (name: string, count: number): ArrayLike<number> => {
    const array = arraysIn(piece, 'Cells').find(({ attributes }) => attributes.get('Name')?.toLowerCase() === name);
    if (array && holdsIntegers(array)) return arrays.read(array, count);
    throw arrays.fault(tag, `the cells of this piece have no integer array "${name}". ${SAVE_AGAIN}`);
  };
  const [codes, ends] = [read('types', cellCount), read('offsets', cellCount)];
  const connectivity = read('connectivity', Math.max(0, ends[cellCount - 1]));

  for (let cell = 0, start = 0; cell < cellCount;) {
    const [code, width] = [codes[cell], ends[cell] - start];
    const type = cellTypeOf(code, width);
    if (!type) throw arrays.fault(tag, `cell ${firstCell + cell} ${explainUnsupported(code, width)}`);
    const cells = cellsByType.get(type.name) ?? {
      nodes: new GrowingList(Int32Array),
      places: new GrowingList(Int32Array),
    };
    cellsByType.set(type.name, cells);
    if (ends[cell] > connectivity.length)
      throw arrays.fault(tag, `the offsets of the cells do not rise. ${SAVE_AGAIN}`);
    let end = cell + 1;
    while (end < cellCount && codes[end] === code && ends[end] - ends[end - 1] === width) end++;
    const { places } = cells;
    const { order } = type;
    let filled = cells.nodes.length;
    const nodes = cells.nodes.extend((end - cell) * width);
    places.reserve(end - cell);
    for (; cell < end; cell++, start += width) {
      places.push(firstCell + cell);
      for (let local = 0; local < width; local++) {
        const point = connectivity[start + order[local]];
        if (!(point >= 0 && point < pointCount)) {
          const range = `the points of its piece run from 0 to ${pointCount - 1}`;
          throw arrays.fault(tag, `cell ${firstCell + cell} names point ${point}, but ${range}. Correct it.`);
        }
        nodes[filled++] = firstPoint + point;
      }
    }
  }
}

/**
 * For each point, the one that stands for it: pieces repeat the points at which they meet. Those that coincide within
 * one piece are meant to be apart, as along a crack, so it is an ambiguity when another piece has one there too.
 */
export function joinPieces(pieces: Piece[], coordinates: Float64Array, arrays: Arrays): Int32Array {
  const pieceOf = new Int32Array(coordinates.length / 3);
  for (const [index, { firstPoint, pointCount }] of pieces.entries())
    pieceOf.fill(index, firstPoint, firstPoint + pointCount);
  const compare = (one: number, other: number): number =>
    coordinates[3 * one] - coordinates[3 * other] ||
    coordinates[3 * one + 1] - coordinates[3 * other + 1] ||
    coordinates[3 * one + 2] - coordinates[3 * other + 2];
  const joined = pieceOf.map((_, point) => point);
  const sorted = joined.toSorted((one, other) => compare(one, other) || one - other);
  for (let start = 0, end = 1; start < sorted.length; start = end++) {
    while (end < sorted.length && compare(sorted[start], sorted[end]) === 0) end++;
    if (pieceOf[sorted[start]] === pieceOf[sorted[end - 1]]) continue;
    for (let place = start + 1; place < end; place++) {
      const [previous, point] = [sorted[place - 1], sorted[place]];
      joined[point] = sorted[start];
      if (pieceOf[previous] !== pieceOf[point]) continue;
      throw arrays.fault(
        pieces[pieceOf[point]].tag,
        `points ${previous} and ${point} coincide where another piece meets this one, which could be joined to ` +
          'either. Save the mesh as one piece.',
      );
    }
  }
  return joined;
}
