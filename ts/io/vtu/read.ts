import type { ElementName } from '../../mesh/elements/index.js';
import type { MeshSource } from '../../mesh/source.js';
import { showValue } from '../../model/wording.js';
import type { InputFile } from '../files.js';
import { Scanner } from '../scanner.js';
import { Arrays } from './arrays.js';
import { addPointSets, cellSets, readLabels, takeNumbers } from './labels.js';
import { joinPieces, piecesOf, readCells, readPoints, type Cells, type Piece } from './piece.js';
import { childrenOf, readTags } from './xml.js';

const SAVE_AS_GRID = 'Save the mesh as one unstructured grid (.vtu), in XML.';

function readCoordinates(pieces: Piece[], arrays: Arrays): Float64Array {
  const parts = pieces.map((piece) => readPoints(piece, arrays));
  const coordinates = new Float64Array(parts.reduce((sum, part) => sum + part.length, 0));
  for (const [index, part] of parts.entries()) coordinates.set(part, 3 * pieces[index].firstPoint);
  return coordinates;
}

/** Reads a VTK unstructured grid in XML. Its integer arrays become sets, and other fields are passed over. */
export function readVtu(file: InputFile): MeshSource {
  const scanner = new Scanner(file);
  const root = childrenOf(readTags(scanner), 'VTKFile').at(0);
  if (!root) throw scanner.fault(`there is no <VTKFile> tag. ${SAVE_AS_GRID}`, 0);
  const arrays = new Arrays(file, scanner, root);
  const grids = childrenOf(root, 'UnstructuredGrid');
  if (grids.length !== 1) {
    const type = showValue(root.attributes.get('type'));
    throw arrays.fault(root, `this file of type ${type} holds ${grids.length} unstructured grids. ${SAVE_AS_GRID}`);
  }
  const pieces = piecesOf(grids[0], arrays);
  const coordinates = readCoordinates(pieces, arrays);
  const cellsByType = new Map<ElementName, Cells>();
  for (const piece of pieces) readCells(piece, arrays, cellsByType);
  const joined = pieces.length > 1 ? joinPieces(pieces, coordinates, arrays) : undefined;

  const [onPoints, onCells] = [readLabels(pieces, 'PointData', arrays), readLabels(pieces, 'CellData', arrays)];
  const [nodeNumbers, cellNumbers] = [takeNumbers(onPoints, 'nodeNumber'), takeNumbers(onCells, 'elementNumber')];
  const cellCount = pieces.reduce((sum, piece) => sum + piece.cellCount, 0);
  const sets = cellSets(onCells, cellsByType, cellCount);
  addPointSets(sets, onPoints, joined);
  const blocks = Array.from(cellsByType, ([type, { nodes, places }]) => ({
    type,
    nodes: joined ? nodes.values().map((point) => joined[point]) : nodes.values(),
    numbers: cellNumbers ? new Float64Array(places.values()).map((place) => cellNumbers[place]) : places.values(),
  }));
  return { key: file.path, coordinates, stride: 3, nodeNumbers, blocks, sets };
}
