import type { MeshSource, SourceSet } from '../../mesh/source.js';
import type { InputFile } from '../files.js';
import { scopesOf } from './assembly.js';
import { readCards } from './cards.js';
import { Geometry } from './geometry.js';
import { Groups } from './groups.js';
import { checkMeshKeywords } from './keywords.js';

function setsOf(geometry: Geometry, groups: Groups): Map<string, SourceSet> {
  const sets = new Map<string, SourceSet>();
  for (const { name, element } of geometry.bodies) {
    if (name === '' || groups.find(name)) continue;
    sets.set(name, { cells: new Int32Array(element.end - element.first).map((_, index) => element.first + index) });
  }
  for (const group of groups.all()) {
    const sides = group.get('side');
    const faces = sides && Array.from(sides, (side) => geometry.cornersOf(side));
    sets.set(group.name, { nodes: group.get('node'), cells: group.get('element'), faces });
  }
  return sets;
}

/** Reads the nodes, elements, sets and surfaces of an Abaqus or CalculiX file. */
export async function readInp(file: InputFile): Promise<MeshSource> {
  const cards = await readCards(file);
  checkMeshKeywords(cards);
  const geometry = new Geometry(scopesOf(cards));
  const numbers = geometry.numbers.element.values();
  return {
    key: file.path,
    coordinates: geometry.coordinates.values(),
    stride: 3,
    nodeNumbers: geometry.numbers.node.values(),
    blocks: geometry.blocks.map(({ type, nodes, first, count }) => ({
      type: type.cell,
      nodes,
      numbers: numbers.subarray(first, first + count),
    })),
    sets: setsOf(geometry, new Groups(geometry, file.warn)),
    ignoresCase: true,
  };
}
