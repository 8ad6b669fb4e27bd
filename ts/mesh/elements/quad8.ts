import type { ElementDefinition } from './define.js';
import { quadrangle } from './domains.js';
import { serendipity } from './families.js';
import { linear } from './monomials.js';
import { gauss } from './rules.js';

/** The quadratic serendipity quadrangle. */
export const quad8 = (): ElementDefinition => ({
  name: 'quad8',
  vtkCode: 23,
  domain: quadrangle,
  order: 2,
  family: serendipity,
  rule: gauss(2, 3),
  loadRule: gauss(2, 4),
  pressureModes: linear(2),
});
