import * as z from 'zod/mini';
import { isObject } from './document.js';
import { InputError } from './errors.js';
import { checkMaterial } from './rules/materials.js';
import { count, list, number, object, positive } from './schema/basics.js';
import { throwFault } from './schema/fault.js';
import { material } from './schema/materials.js';
import { TENSOR_COMPONENTS } from './space.js';
import { refuseUnbuilt } from './unbuilt.js';

const components = z._default(z.partialRecord(z.enum(TENSOR_COMPONENTS), number), {});

const leg = object({
  strain: [components, 'The total strains to reach, as tensor components.'],
  stress: [components, 'The stresses to reach. A component that is named in neither goes to zero stress.'],
  temperature: [z.optional(number), 'The temperature to reach; unchanged if absent.'],
  duration: [z._default(positive, 1), 'The time that the leg takes.'],
  steps: [z._default(count.check(z.lte(1_000_000)), 100), 'The number of equal steps.'],
});

const materialTest = object({
  material: [material, 'A material, as in a model.'],
  path: [list(leg), 'The legs of the path, in order.'],
});

/** One straight stretch of a path in strain and stress. */
export type PathLeg = z.input<typeof leg>;
export type ValidLeg = z.output<typeof leg>;

/** @throws InputError for the first fault, under the key `material` or `path`. */
export function validateMaterialTest(given: { material: unknown; path: unknown }): z.output<typeof materialTest> {
  if (isObject(given.material)) refuseUnbuilt({ materials: { material: given.material } });
  const parsed = materialTest.safeParse(given);
  if (!parsed.success) throwFault(materialTest, given);
  // The material may come from a plane model, and a single point has no use for its `on`.
  const { orientation } = parsed.data.material;
  const plane = orientation && 'axes' in orientation && orientation.axes.some((axis) => axis.length === 2);
  checkMaterial({ ...parsed.data.material, on: undefined }, plane ? 'plane-strain' : '3d', 'material');
  for (const [index, { strain, stress }] of parsed.data.path.entries()) {
    const twice = TENSOR_COMPONENTS.find((name) => name in strain && name in stress);
    if (twice) throw new InputError(`path.${index}.stress.${twice}`, 'its strain is given too. Remove one of them.');
  }
  return parsed.data;
}
