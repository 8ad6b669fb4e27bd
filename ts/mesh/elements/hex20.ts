import type { ElementDefinition } from './define.js';
import { hexahedron } from './domains.js';
import { serendipity } from './families.js';
import { linear } from './monomials.js';
import { gauss } from './rules.js';

/** The quadratic serendipity hexahedron. */
export const hex20 = (): ElementDefinition => ({
  name: 'hex20',
  vtkCode: 25,
  domain: hexahedron,
  order: 2,
  family: serendipity,
  rule: gauss(3, 3),
  loadRule: gauss(3, 4),
  pressureModes: linear(3),
});
