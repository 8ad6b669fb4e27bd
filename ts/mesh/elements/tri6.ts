import type { ElementDefinition } from './define.js';
import { triangle } from './domains.js';
import { quadraticSimplex } from './families.js';
import { constant } from './monomials.js';
import { simplexDegree2, triangleDegree5 } from './rules.js';

/** The quadratic triangle. */
export const tri6 = (): ElementDefinition => ({
  name: 'tri6',
  vtkCode: 22,
  domain: triangle,
  order: 2,
  family: quadraticSimplex,
  rule: simplexDegree2(2),
  loadRule: triangleDegree5(),
  pressureModes: constant(2),
});
