import type { ElementDefinition } from './define.js';
import { tetrahedron } from './domains.js';
import { quadraticSimplex } from './families.js';
import { constant } from './monomials.js';
import { simplexDegree2, tetrahedronDegree5 } from './rules.js';

/** The quadratic tetrahedron. */
export const tet10 = (): ElementDefinition => ({
  name: 'tet10',
  vtkCode: 24,
  domain: tetrahedron,
  order: 2,
  family: quadraticSimplex,
  rule: simplexDegree2(3),
  loadRule: tetrahedronDegree5(),
  pressureModes: constant(3),
});
