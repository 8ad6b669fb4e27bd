import type { Scanner } from '../scanner.js';
import type { Cells, Contents, SectionReader } from './contents.js';

function readNodes(contents: Contents, count: number, isParametric: boolean): void {
  const { values } = contents;
  contents.declareNodes(count);
  for (let node = 0; node < count; node++) {
    contents.nodeNumbers[node] = values.integer('a node number');
    contents.readCoordinates(node);
    const dimension = isParametric ? contents.readDimension() : 0;
    if (isParametric) values.integer('the entity of a node');
    // Only curves and surfaces have parameters.
    contents.endNode(node, dimension === 3 ? 0 : dimension);
  }
  contents.indexNodes();
}

/** Reads an element from its tags on. The first is its physical group, or 0 for none. */
function readElement(contents: Contents, cells: Cells, number: number, tagCount: number): void {
  const { values } = contents;
  const group = tagCount > 0 ? Math.abs(values.integer('the group of an element')) : 0;
  for (let tag = 1; tag < tagCount; tag++) values.integer('a tag of an element');
  const owner = contents.ownerOf(cells.dimension, group);
  if (group > 0 && owner.groups.length === 0) owner.groups.push(group);
  contents.readCell(cells, number, owner, false);
}

function readTagCount({ values }: Contents): number {
  return values.checkCount(values.integer('the number of tags'), 1, 'tags');
}

function readTextElements(contents: Contents, count: number): void {
  const { values } = contents;
  for (let left = values.checkCount(count, 4, 'elements'); left > 0; left--) {
    const number = values.integer('an element number');
    const cells = contents.cellsOf(values.integer('an element type'));
    readElement(contents, cells, number, readTagCount(contents));
  }
}

function readBinaryElements(contents: Contents, count: number): void {
  const { values } = contents;
  values.checkCount(count, 2, 'elements');
  for (let found = 0; found < count;) {
    const cells = contents.cellsOf(values.integer('an element type'));
    const length = values.checkCount(values.integer('the length of a block'), 2, 'elements');
    const tagCount = readTagCount(contents);
    found += length;
    contents.checkTotal(found, count, 'elements', false);
    for (let left = length; left > 0; left--)
      readElement(contents, cells, values.integer('an element number'), tagCount);
  }
}

/** The sections of format 2, each of which starts with its count as a line of text. */
export function sectionsOfVersion2(scanner: Scanner, isBinary: boolean): Map<string, SectionReader> {
  const count = (plural: string): number => {
    const declared = scanner.integer(`the number of ${plural}`);
    // Binary data starts right after one line feed, and may itself start with a byte that looks like a blank.
    if (isBinary) scanner.restOfLine();
    return declared;
  };
  return new Map<string, SectionReader>([
    ['Nodes', (contents) => readNodes(contents, count('nodes'), false)],
    ['ParametricNodes', (contents) => readNodes(contents, count('nodes'), true)],
    ['Elements', (contents) => (isBinary ? readBinaryElements : readTextElements)(contents, count('elements'))],
  ]);
}
