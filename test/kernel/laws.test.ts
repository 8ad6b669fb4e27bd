import fc from 'fast-check';
import { describe, it } from 'vitest';
import { createLaw } from '../../ts/fem/laws.js';
import type { Plastic } from '../../ts/model/types.js';
import { elastic, SHEAR } from '../support/models.js';
import { BACKENDS, expectNear, openAbi, PROPERTY } from '../support/solving.js';

const CURVES: [string, Plastic][] = [
  ['perfect plasticity', { yield: 200, modulus: 0 }],
  ['linear hardening', { yield: 200, modulus: 3000 }],
  [
    'a table',
    {
      table: [
        [0, 200],
        [0.004, 300],
        [0.01, 320],
      ],
    },
  ],
];

const tensors = (size: number) =>
  fc
    .array(fc.integer({ min: -1000, max: 1000 }), { minLength: 6, maxLength: 6 })
    .map((values) => Float64Array.from(values, (value) => (value * size) / 1000));

describe.each(BACKENDS)('von Mises plasticity on %s', (backend) => {
  async function open(plastic: Plastic) {
    const abi = await openAbi(backend);
    const law = createLaw(abi, { elastic, plastic }, 'metal');
    const virgin = new Float64Array(abi.lawStateSize(law));
    const update = (before: Float64Array, strain: Float64Array) => {
      const [state, tangent] = [virgin.slice(), new Float64Array(36)];
      abi.lawUpdate(law, before, strain, 1, 0, state, tangent);
      return { state, tangent };
    };
    return { abi, law, virgin, update };
  }

  it.each(CURVES)('has the tangent of finite differences with %s', async (_, plastic) => {
    const { virgin, update } = await open(plastic);
    const step = 1e-9;
    const property = fc.property(tensors(0.005), tensors(0.005), (earlier, strain) => {
      // With no change of shape the state stays on the yield surface, where there is no derivative.
      fc.pre(strain[3] !== 0);
      const before = update(virgin, earlier).state;
      const differences = Array.from({ length: 36 }, (_entry, index) => {
        const [ahead, behind] = [step, -step].map(
          (change) => update(before, strain.with(index % 6, strain[index % 6] + change)).state[Math.floor(index / 6)],
        );
        return (ahead - behind) / (2 * step);
      });
      expectNear(update(before, strain).tangent, differences, 1e-6);
    });
    fc.assert(property, PROPERTY);
  });

  it.each(CURVES)('has a closed local stage that the generic one matches with %s', async (_, plastic) => {
    const { abi, law, virgin, update } = await open(plastic);
    const stiffnesses = fc.integer({ min: -30, max: 0 }).map((power) => SHEAR * 10 ** (power / 10));
    const property = fc.property(
      tensors(0.005),
      tensors(1000),
      stiffnesses,
      stiffnesses,
      (earlier, target, shear, bulk) => {
        const before = update(virgin, earlier).state;
        const [closed, generic] = [virgin.slice(), virgin.slice()];
        abi.lawLocalStage(law, before, target, shear, bulk, false, closed);
        abi.lawLocalStage(law, before, target, shear, bulk, true, generic);
        expectNear(generic, closed, 1e-6);
      },
    );
    fc.assert(property, PROPERTY);
  });
});
