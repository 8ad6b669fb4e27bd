import type { ElementName } from '../../mesh/elements/index.js';
import type { Space } from '../../model/space.js';
import { squeeze, type Card } from './cards.js';

/** What the name of an element says about it. */
export interface DeckType {
  name: string;
  cell: ElementName;
  /** Absent for an element of heat transfer, which serves only in a mesh. */
  space?: Space;
  isReduced: boolean;
  hasIncompatibleModes: boolean;
}

type Cells = Partial<Record<string, ElementName>>;

const SOLIDS: Cells = { 4: 'tet4', 6: 'wedge6', 8: 'hex8', 10: 'tet10', 20: 'hex20' };
const PLANES: Cells = { 3: 'tri3', 4: 'quad4', 6: 'tri6', 8: 'quad8' };
const BARS: Cells = { 2: 'bar2', 3: 'bar3' };

const FAMILIES: Partial<Record<string, [Cells, Space?]>> = {
  C3D: [SOLIDS, '3d'],
  CPE: [PLANES, 'plane-strain'],
  CPS: [PLANES, 'plane-stress'],
  CAX: [PLANES, 'axisymmetric'],
  T3D: [BARS, '3d'],
  T2D: [BARS, 'plane-stress'],
  DC3D: [SOLIDS],
  DC2D: [PLANES],
  DCAX: [PLANES],
};

const cornersOf = (sides: string): number[][] => sides.split(' ').map((side) => Array.from(side, (one) => +one - 1));
const [TRIANGLE, QUADRANGLE] = [cornersOf('12 23 31'), cornersOf('12 23 34 41')];
const [TETRAHEDRON, HEXAHEDRON] = [cornersOf('123 142 243 341'), cornersOf('1234 5876 1562 2673 3784 4851')];

/** The corners of the sides S1, S2 and so on. */
export const SIDES: Partial<Record<ElementName, number[][]>> = {
  tri3: TRIANGLE,
  tri6: TRIANGLE,
  quad4: QUADRANGLE,
  quad8: QUADRANGLE,
  tet4: TETRAHEDRON,
  tet10: TETRAHEDRON,
  wedge6: cornersOf('123 465 1254 2365 3146'),
  hex8: HEXAHEDRON,
  hex20: HEXAHEDRON,
};

/** A side is known by the number `element * MOST_SIDES + side`. */
export const MOST_SIDES = 6;

export function deckTypeOf(card: Card): DeckType {
  const name = squeeze(card.required('TYPE'));
  const [, family, count, variant] = /^(D?C[23]D|CP[ES]|D?CAX|T[23]D)(\d+)([RIM]?H?|HS)$/.exec(name) ?? [];
  const [cells, space] = FAMILIES[family] ?? [];
  const cell = cells?.[count];
  if (!cell) {
    throw card.fault(
      `elements of type ${name} are not supported. Use the solids C3D4, C3D6, C3D8, C3D10 or C3D20, the plane and ` +
        'axisymmetric CPE, CPS or CAX with 3, 4, 6 or 8 nodes, or the bars T2D2 or T3D2.',
    );
  }
  const hasIncompatibleModes = variant.startsWith('I') && (cell === 'hex8' || cell === 'quad4');
  return { name, cell, space, isReduced: variant.startsWith('R'), hasIncompatibleModes };
}
