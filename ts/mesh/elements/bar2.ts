import type { ElementDefinition } from './define.js';
import { line } from './domains.js';
import { multilinear } from './families.js';
import { gauss } from './rules.js';

/** The linear bar, and the edge of a linear plane element. */
export const bar2 = (): ElementDefinition => ({
  name: 'bar2',
  vtkCode: 3,
  domain: line,
  order: 1,
  family: multilinear,
  rule: gauss(1, 1),
  loadRule: gauss(1, 3),
  pressureModes: [],
});
