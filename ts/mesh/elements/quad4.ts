import type { ElementDefinition } from './define.js';
import { quadrangle } from './domains.js';
import { multilinear } from './families.js';
import { constant } from './monomials.js';
import { gauss } from './rules.js';

/** The bilinear quadrangle. */
export const quad4 = (): ElementDefinition => ({
  name: 'quad4',
  vtkCode: 9,
  domain: quadrangle,
  order: 1,
  family: multilinear,
  rule: gauss(2, 2),
  loadRule: gauss(2, 3),
  pressureModes: constant(2),
});
