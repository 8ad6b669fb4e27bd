import type { ElementDefinition } from './define.js';
import { tetrahedron } from './domains.js';
import { linearSimplex } from './families.js';
import { simplexCentroid, tetrahedronDegree5 } from './rules.js';

/** The constant-strain tetrahedron. With one point there is nothing to project, so it locks in plastic flow. */
export const tet4 = (): ElementDefinition => ({
  name: 'tet4',
  vtkCode: 10,
  domain: tetrahedron,
  order: 1,
  family: linearSimplex,
  rule: simplexCentroid(3),
  loadRule: tetrahedronDegree5(),
  pressureModes: [],
});
