import { ELEMENT_NAMES, elementType, type ElementName } from '../../mesh/elements/index.js';

export interface CellType {
  name: ElementName;
  /** For each of the element's nodes, its place in the file's cell. */
  order: readonly number[];
}

/** VTK's other codes for the same elements: its cells of any length, and its Lagrange cells of low order. */
const ALIASES = new Map<number, readonly ElementName[]>([
  [2, ['point']],
  [4, ['bar2']],
  [7, ['tri3', 'quad4']],
  [8, ['quad4']],
  [11, ['hex8']],
  [68, ['bar2', 'bar3']],
  [69, ['tri3', 'tri6']],
  [70, ['quad4']],
  [71, ['tet4', 'tet10']],
  [72, ['hex8']],
  [73, ['wedge6']],
]);

/** Pixels and voxels list their corners row by row. */
const ORDERS = new Map([
  [8, [0, 1, 3, 2]],
  [11, [0, 1, 3, 2, 4, 5, 7, 6]],
]);

const UNSUPPORTED = new Map([
  [6, 'a triangle strip'],
  [7, 'a polygon'],
  [14, 'a pyramid'],
  [26, 'a second-order wedge'],
  [27, 'a second-order pyramid'],
  [28, 'a biquadratic quadrangle'],
  [29, 'a triquadratic hexahedron'],
  [42, 'a polyhedron'],
]);

/** Wedges of either convention are taken as they come: one is the mirror image of the other, which is repaired. */
function findCellType(code: number, nodeCount: number): CellType | undefined {
  const names = ALIASES.get(code) ?? ELEMENT_NAMES.filter((name) => elementType(name).vtkCode === code);
  const name = names.find((candidate) => elementType(candidate).nodeCount === nodeCount);
  return name && { name, order: ORDERS.get(code) ?? Array.from({ length: nodeCount }, (_, local) => local) };
}

export function explainUnsupported(code: number, nodeCount: number): string {
  return (
    `is ${UNSUPPORTED.get(code) ?? 'a cell'} of VTK type ${code} with ${nodeCount} points, which is not supported. ` +
    'Mesh with bar2, tri3, tri6, quad4, quad8, tet4, tet10, wedge6, hex8 or hex20.'
  );
}

const found = new Map<number, CellType>();

/** Remembers its answers, since a mixed mesh may change type at every cell. */
export function cellTypeOf(code: number, nodeCount: number): CellType | undefined {
  if (nodeCount < 1 || nodeCount > 255) return undefined;
  const type = found.get(256 * code + nodeCount) ?? findCellType(code, nodeCount);
  if (type) found.set(256 * code + nodeCount, type);
  return type;
}
