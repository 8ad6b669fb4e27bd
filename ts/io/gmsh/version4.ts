import type { Contents, SectionReader } from './contents.js';
import type { Values } from './values.js';

function readCount(values: Values, width: number, plural: string): number {
  return values.checkCount(values.size(`the number of ${plural}`), width, plural);
}

function readTags(values: Values, plural: string): number[] {
  const tags: number[] = [];
  for (let left = readCount(values, 1, plural); left > 0; left--) tags.push(values.integer(`a tag of ${plural}`));
  return tags;
}

function readEntity(contents: Contents, dimension: number, isPartitioned: boolean): void {
  const { values } = contents;
  const entity = contents.ownerOf(dimension, values.integer('the tag of an entity'));
  let parentDimension = dimension;
  if (isPartitioned) {
    parentDimension = values.integer('the dimension of a parent entity');
    values.integer('the tag of a parent entity');
    readTags(values, 'partitions');
  }
  for (let left = dimension === 0 ? 3 : 6; left > 0; left--) values.real('a coordinate of an entity');
  const groups = readTags(values, 'physical groups');
  // A cut between partitions carries the tags of the body that it cuts, which name other groups in its own dimension.
  // A negative tag only reverses the entity.
  if (parentDimension === dimension) entity.groups = groups.map(Math.abs);
  if (dimension > 0) readTags(values, 'bounding entities');
}

function readEntities(contents: Contents, isPartitioned: boolean): void {
  const { values } = contents;
  if (isPartitioned) {
    values.size('the number of partitions');
    for (let left = 2 * readCount(values, 2, 'ghost entities'); left > 0; left--) values.integer('a ghost entity');
  }
  const counts = ['points', 'curves', 'surfaces', 'volumes'].map((plural) => readCount(values, 5, plural));
  for (const [dimension, count] of counts.entries()) {
    for (let left = count; left > 0; left--) readEntity(contents, dimension, isPartitioned);
  }
}

function readHeader(values: Values, width: number, plural: string): { blockCount: number; total: number } {
  const blockCount = readCount(values, 4, 'blocks');
  const total = readCount(values, width, plural);
  values.size('the lowest number');
  values.size('the highest number');
  return { blockCount, total };
}

function readNodes(contents: Contents): void {
  const { values } = contents;
  const { blockCount, total } = readHeader(values, 4, 'nodes');
  contents.declareNodes(total);
  let end = 0;
  for (let block = 0; block < blockCount; block++) {
    const dimension = contents.readDimension();
    values.integer('the tag of an entity');
    const parameterCount = values.integer('whether nodes are parametric') === 0 ? 0 : dimension;
    const first = end;
    end += readCount(values, 4, 'nodes');
    contents.checkTotal(end, total, 'nodes', false);
    for (let node = first; node < end; node++) contents.nodeNumbers[node] = values.size('a node number');
    for (let node = first; node < end; node++) {
      contents.readCoordinates(node);
      contents.endNode(node, parameterCount);
    }
  }
  contents.checkTotal(end, total, 'nodes', true);
  contents.indexNodes();
}

function readElements(contents: Contents): void {
  const { values } = contents;
  const { blockCount, total } = readHeader(values, 2, 'elements');
  let found = 0;
  for (let block = 0; block < blockCount; block++) {
    const entity = contents.ownerOf(contents.readDimension(), values.integer('the tag of an entity'));
    const cells = contents.cellsOf(values.integer('an element type'));
    const count = readCount(values, 1 + cells.order.length, 'elements');
    cells.reserve(count);
    for (let left = count; left > 0; left--) contents.readCell(cells, values.size('an element number'), entity, true);
    found += count;
  }
  contents.checkTotal(found, total, 'elements', true);
}

/** The sections of format 4.1. */
export const SECTIONS_OF_VERSION_4: ReadonlyMap<string, SectionReader> = new Map<string, SectionReader>([
  ['Entities', (contents) => readEntities(contents, false)],
  ['PartitionedEntities', (contents) => readEntities(contents, true)],
  ['Nodes', readNodes],
  ['Elements', readElements],
]);
