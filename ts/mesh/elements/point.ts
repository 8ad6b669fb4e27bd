import type { ElementDefinition } from './define.js';
import { vertex } from './domains.js';
import { multilinear } from './families.js';
import { gauss } from './rules.js';

/** The end of a bar. It occurs only as a face. */
export const point = (): ElementDefinition => ({
  name: 'point',
  vtkCode: 1,
  domain: vertex,
  order: 1,
  family: multilinear,
  rule: gauss(0, 1),
  loadRule: gauss(0, 1),
  pressureModes: [],
});
