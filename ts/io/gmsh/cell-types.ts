import type { ElementName } from '../../mesh/elements/index.js';

export interface CellType {
  name: ElementName;
  /** For each node in VTK's order, its place in Gmsh's; absent where they agree. */
  order?: readonly number[];
}

/** By Gmsh's code. */
export const CELL_TYPES: ReadonlyMap<number, CellType> = new Map<number, CellType>([
  [15, { name: 'point' }],
  [1, { name: 'bar2' }],
  [8, { name: 'bar3' }],
  [2, { name: 'tri3' }],
  [9, { name: 'tri6' }],
  [3, { name: 'quad4' }],
  [16, { name: 'quad8' }],
  [4, { name: 'tet4' }],
  [11, { name: 'tet10', order: [0, 1, 2, 3, 4, 5, 6, 7, 9, 8] }],
  [6, { name: 'wedge6' }],
  [5, { name: 'hex8' }],
  [17, { name: 'hex20', order: [0, 1, 2, 3, 4, 5, 6, 7, 8, 11, 13, 9, 16, 18, 19, 17, 10, 12, 14, 15] }],
]);

const INCOMPLETE = 'Mesh again with Mesh.SecondOrderIncomplete = 1';
const NO_PYRAMIDS = 'Mesh again with tetrahedra only, or join hexahedra to them with wedges';
const LINEAR_WEDGES = 'Mesh again with Mesh.ElementOrder = 1, or without recombining the extrusion';
const LOWER_ORDER = 'Mesh again with Mesh.ElementOrder = 1 or 2';

const UNSUPPORTED: readonly [name: string, remedy: string, codes: number[]][] = [
  ['9-node quadrangles', INCOMPLETE, [10]],
  ['27-node hexahedra', INCOMPLETE, [12]],
  ['pyramids', NO_PYRAMIDS, [7, 14, 19]],
  ['second-order wedges (prisms)', LINEAR_WEDGES, [13, 18]],
  ['lines of order 3 or more', LOWER_ORDER, [26, 27, 28, 62, 63, 64, 65, 66]],
  ['triangles of order 3 or more', LOWER_ORDER, [20, 21, 22, 23, 24, 25]],
  ['quadrangles of order 3 or more', LOWER_ORDER, [36, 37, 38, 39, 40, 41]],
  ['tetrahedra of order 3 or more', LOWER_ORDER, [29, 30, 31]],
  ['hexahedra of order 3 or more', LOWER_ORDER, [92, 93]],
];

/** Why a code that is not in `CELL_TYPES` is refused, and the remedy. */
export function explainUnsupported(code: number): string {
  const [name, remedy] = UNSUPPORTED.find((row) => row[2].includes(code)) ?? ['elements of this kind', LOWER_ORDER];
  return `${name} (Gmsh type ${code}) are not supported. ${remedy}.`;
}
