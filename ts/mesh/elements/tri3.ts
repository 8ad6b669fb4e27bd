import type { ElementDefinition } from './define.js';
import { triangle } from './domains.js';
import { linearSimplex } from './families.js';
import { simplexCentroid, triangleDegree5 } from './rules.js';

/** The constant-strain triangle. With one point there is nothing to project, so it locks in plastic flow. */
export const tri3 = (): ElementDefinition => ({
  name: 'tri3',
  vtkCode: 5,
  domain: triangle,
  order: 1,
  family: linearSimplex,
  rule: simplexCentroid(2),
  loadRule: triangleDegree5(),
  pressureModes: [],
});
