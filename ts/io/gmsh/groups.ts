import type { SourceSet } from '../../mesh/source.js';
import { InputError } from '../../model/errors.js';
import { listOf } from '../../model/wording.js';
import type { InputFile } from '../files.js';
import { MOST_GROUPS, MOST_SETS_PER_CELL } from '../limits.js';
import { keyOf, type Contents } from './contents.js';

export const ENTITY_NOUNS = ['point', 'curve', 'surface', 'volume'];

interface Group {
  dimensions: Set<number>;
  size: number;
  cells: Int32Array;
}

/** The number of cells of each owner. */
function sizesOf({ owners, cellsByCode }: Contents): Int32Array {
  const sizes = new Int32Array(owners.size);
  for (const cells of cellsByCode.values()) {
    const ownerOfCell = cells.owners.values();
    for (let cell = 0; cell < ownerOfCell.length; cell++) sizes[ownerOfCell[cell]]++;
  }
  return sizes;
}

/** The physical groups as sets. One without a name is called after its kind and tag: `surface-3`. */
export function setsOf(contents: Contents, { path, warn }: InputFile): Map<string, SourceSet> {
  const groups = new Map<string, Group>();
  const groupCalled = (name: string): Group => {
    if (groups.size > MOST_GROUPS) throw new InputError(path, `there are more than ${MOST_GROUPS} groups. Merge some.`);
    const group = groups.get(name) ?? { dimensions: new Set(), size: 0, cells: new Int32Array() };
    groups.set(name, group);
    return group;
  };
  for (const name of contents.names.values()) groupCalled(name);

  const sizes = sizesOf(contents);
  let [cellCount, memberCount] = [0, 0];
  const groupsByOwner = Array.from(contents.owners.values(), ({ index, dimension, groups: tags }) => {
    const names = tags.map((tag) => contents.names.get(keyOf(dimension, tag)) ?? `${ENTITY_NOUNS[dimension]}-${tag}`);
    const own = [...new Set(names)].map(groupCalled);
    for (const group of own) {
      group.dimensions.add(dimension);
      group.size += sizes[index];
    }
    cellCount += sizes[index];
    memberCount += sizes[index] * own.length;
    return own;
  });
  if (memberCount > MOST_SETS_PER_CELL * cellCount) {
    throw new InputError(path, `its cells are in more than ${MOST_SETS_PER_CELL} groups each. Remove some groups.`);
  }

  for (const [name, group] of groups) {
    if (group.dimensions.size > 1) {
      const kinds = [...group.dimensions].map((dimension) => `${ENTITY_NOUNS[dimension]}s`);
      warn(`groups of ${listOf(kinds, 'and')} share the name "${name}", and make one set. Rename one to part them.`);
    }
    group.cells = new Int32Array(group.size);
    group.size = 0;
  }
  let first = 0;
  for (const cells of contents.cellsByCode.values()) {
    const ownerOfCell = cells.owners.values();
    for (let cell = 0; cell < ownerOfCell.length; cell++) {
      for (const group of groupsByOwner[ownerOfCell[cell]]) group.cells[group.size++] = first + cell;
    }
    first += ownerOfCell.length;
  }
  return new Map(Array.from(groups, ([name, { cells }]) => [name, { cells }]));
}

/** Once there is a physical group, Gmsh saves only what is in one, and so may leave out part of a body. */
export function warnOfUnsaved(contents: Contents, { warn }: InputFile): void {
  const sizes = sizesOf(contents);
  const entities = [...contents.owners.values()];
  const highest = entities.reduce((most, { index, dimension }) => Math.max(most, sizes[index] && dimension), 0);
  const unsaved = entities.filter(({ index, dimension }) => dimension === highest && sizes[index] === 0);
  if (unsaved.length === 0) return;
  const names = unsaved.map(({ tag }) => `${ENTITY_NOUNS[highest]} ${tag}`);
  warn(`no elements were saved for ${listOf(names, 'and')}. Put all of the body in physical groups.`);
}
