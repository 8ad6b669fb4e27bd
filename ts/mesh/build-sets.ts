import { InputError } from '../model/errors.js';
import { CornerIndex } from './corner-index.js';
import { elementType, type ElementType } from './elements/index.js';
import { distinct, indicesOf, indicesWhere, maskOf } from './indices.js';
import type { Mesh, MeshSet } from './mesh.js';
import type { MeshSource, SourceBlock, SourceSet } from './source.js';
import { boundaryOf, faceOf, MOST_FACE_CORNERS } from './topology.js';

/** A block of a source, with the running index of its first cell. */
export interface PlacedBlock extends Omit<SourceBlock, 'type'> {
  type: ElementType;
  first: number;
  count: number;
}

/** What became of each node and cell of a source in the mesh: its index there, or -1. */
export interface Fate {
  nodes: Int32Array;
  cells: Int32Array;
}

export function indexBoundary(mesh: Mesh): CornerIndex {
  const { count } = boundaryOf(mesh);
  const index = new CornerIndex(mesh.nodeCount, count, MOST_FACE_CORNERS);
  for (let face = 0; face < count; face++) {
    const { type, nodes } = faceOf(mesh, face);
    index.add(nodes, 0, type.cornerCount, face);
  }
  return index;
}

/** A file may have a block for each of thousands of surfaces, hence the bisection. */
function blockHolding(blocks: PlacedBlock[], cell: number): PlacedBlock {
  let [low, high] = [0, blocks.length];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (blocks[middle].first <= cell) low = middle;
    else high = middle;
  }
  return blocks[low];
}

/** Each index once, rising. For a good share of all there are, flags are faster than sorting. */
function sorted(indices: number[], count: number): Int32Array {
  return 16 * indices.length > count ? indicesOf(maskOf(count, indices)) : distinct(indices);
}

/** Whether a set is the whole body and nothing else, as the largest of a file usually is. */
function isWholeBody({ nodes, cells }: SourceSet, mesh: Mesh, fate: Fate): boolean {
  if (nodes?.length || cells?.length !== mesh.elementCount) return false;
  for (let entry = 0; entry < cells.length; entry++) if (fate.cells[cells[entry]] !== entry) return false;
  return true;
}

/** Restates the sets of a source in terms of the mesh that was built from it. */
export function buildSets(mesh: Mesh, source: MeshSource, blocks: PlacedBlock[], fate: Fate): Map<string, MeshSet> {
  const faceDimension = elementType(mesh.blocks[0].type).dimension - 1;
  let boundary: CornerIndex | undefined;
  const sets = new Map<string, MeshSet>();
  // Keeps a node that many cells of one set share from being listed once for each.
  const lastSetOf = new Int32Array(mesh.nodeCount).fill(-1);

  for (const [name, set] of source.sets) {
    if (isWholeBody(set, mesh, fate)) {
      sets.set(name, {
        nodes: indicesWhere(mesh.nodeCount, () => true),
        elements: indicesWhere(mesh.elementCount, () => true),
      });
      continue;
    }
    const inRange = (index: number, count: number, noun: string): number => {
      if (index >= 0 && index < count) return index;
      const problem = `set "${name}" names ${noun} ${index}, but they run from 0 to ${count - 1}. Correct the set.`;
      throw new InputError(source.key, problem);
    };
    const [nodes, elements, faces]: number[][] = [[], [], []];
    const take = (node: number): void => {
      if (node < 0 || lastSetOf[node] === sets.size) return;
      lastSetOf[node] = sets.size;
      nodes.push(node);
    };
    const takeUnlessListed = set.nodes ? (): void => {} : take;
    let hasFaces = set.faces !== undefined;
    const takeFace = (corners: number[], count: number): boolean => {
      if (corners.includes(-1)) return false;
      hasFaces = true;
      const face = (boundary ??= indexBoundary(mesh)).find(corners, 0, count);
      if (face < 0) return false;
      faces.push(face);
      // A linear cell may mark the face of a quadratic element.
      faceOf(mesh, face).nodes.forEach(takeUnlessListed);
      return true;
    };
    const inner = (set.faces ?? [])
      .map((given) => given.map((node) => fate.nodes[node]))
      .filter((corners) => !takeFace(corners, corners.length));
    if (faces.length === 0) inner.flat().forEach(takeUnlessListed);
    for (const node of Array.from(set.nodes ?? [])) take(fate.nodes[inRange(node, fate.nodes.length, 'node')]);
    const { cells = [] } = set;
    for (let entry = 0; entry < cells.length; entry++) {
      const cell = inRange(cells[entry], fate.cells.length, 'element');
      const { type, first, nodes: given } = blockHolding(blocks, cell);
      const start = (cell - first) * type.nodeCount;
      const isListed = set.nodes !== undefined || set.faces !== undefined;
      for (let local = 0; !isListed && local < type.nodeCount; local++) take(fate.nodes[given[start + local]]);
      if (fate.cells[cell] >= 0) elements.push(fate.cells[cell]);
      if (type.dimension !== faceDimension || set.faces) continue;
      const own = type.nodes.map((_, local) => fate.nodes[given[start + local]]);
      takeFace(own, type.cornerCount);
    }
    sets.set(name, {
      nodes: sorted(nodes, mesh.nodeCount),
      ...(elements.length > 0 && { elements: sorted(elements, mesh.elementCount) }),
      ...(hasFaces && { faces: distinct(faces) }),
      ...(source.ignoresCase && { ignoresCase: true }),
    });
  }
  return sets;
}
