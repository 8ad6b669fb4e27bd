import type { ElementDefinition } from './define.js';
import { line } from './domains.js';
import { serendipity } from './families.js';
import { gauss } from './rules.js';

/** The edge of a quadratic plane element. It occurs only as a face. */
export const bar3 = (): ElementDefinition => ({
  name: 'bar3',
  vtkCode: 21,
  domain: line,
  order: 2,
  family: serendipity,
  rule: gauss(1, 3),
  loadRule: gauss(1, 4),
  pressureModes: [],
});
