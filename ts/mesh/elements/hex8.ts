import type { ElementDefinition } from './define.js';
import { hexahedron } from './domains.js';
import { multilinear } from './families.js';
import { constant } from './monomials.js';
import { gauss } from './rules.js';

/** The trilinear hexahedron. */
export const hex8 = (): ElementDefinition => ({
  name: 'hex8',
  vtkCode: 12,
  domain: hexahedron,
  order: 1,
  family: multilinear,
  rule: gauss(3, 2),
  loadRule: gauss(3, 3),
  pressureModes: constant(3),
});
