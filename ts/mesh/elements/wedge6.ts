import type { ElementDefinition } from './define.js';
import { prism } from './domains.js';
import { linearPrism } from './families.js';
import { constant } from './monomials.js';
import { fittedProduct, gauss, product, simplexDegree2, triangleDegree5 } from './rules.js';

/** The linear wedge. Its first triangle runs anticlockwise seen from the second. */
export const wedge6 = (): ElementDefinition => ({
  name: 'wedge6',
  vtkCode: 13,
  domain: prism,
  order: 1,
  family: linearPrism,
  rule: fittedProduct(simplexDegree2(2), gauss(1, 2)),
  loadRule: product(triangleDegree5(), gauss(1, 3)),
  pressureModes: constant(3),
});
