import { InputError } from '../../model/errors.js';
import type { CellName, InlineMesh } from '../../model/types.js';
import { showValue } from '../../model/wording.js';
import { elementType } from '../elements/index.js';
import type { MeshSource, SourceBlock, SourceSet } from '../source.js';

/** Lays rows of one length end to end. Doubles hold any node number that a user can mistype without wrapping round. */
function flatten(rows: number[][], width: number, expected: string, key: string): Float64Array {
  const flat = new Float64Array(rows.length * width);
  for (const [index, row] of rows.entries()) {
    if (row.length !== width)
      throw new InputError(`${key}.${index}`, `expected ${expected}, but got ${showValue(row)}.`);
    flat.set(row, index * width);
  }
  return flat;
}

/** A mesh given in the model itself. */
export function inlineSource({ nodes, elements, sets = {} }: InlineMesh, key: string): MeshSource {
  const stride = nodes[0].length;
  if (stride !== 1 && stride !== 2 && stride !== 3) {
    throw new InputError(`${key}.nodes.0`, `expected 1 to 3 coordinates, but got ${showValue(nodes[0])}.`);
  }
  const blocks = (Object.entries(elements) as [CellName, number[][]][]).map(([type, rows]): SourceBlock => {
    const { nodeCount } = elementType(type);
    return { type, nodes: flatten(rows, nodeCount, `the ${nodeCount} nodes of a ${type}`, `${key}.elements.${type}`) };
  });
  const named = Object.entries(sets).map(([name, set]): [string, SourceSet] => [
    name,
    'nodes' in set ? set : { cells: set.elements },
  ]);
  const coordinates = flatten(nodes, stride, `as many coordinates as node 0 has (${stride})`, `${key}.nodes`);
  return { key, coordinates, stride, blocks, sets: new Map(named) };
}
