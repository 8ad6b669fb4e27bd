import { expect, it } from 'vitest';
import { randomFormingModel } from '../../scripts/bench/random-models.mjs';
import { solve } from '../../ts/node/index.js';

it.each([0, 2, 4, 5, 10, 13, 14, 17, 22, 28])('solves random forming model %i as tight Newton does', async (seed) => {
  const model = randomFormingModel(seed);
  const result = await solve(model);
  const reference = await solve({ ...model, solver: { method: 'newton', tolerance: 1e-8 } });
  expect([result.status, reference.status]).toEqual(['converged', 'converged']);
  const peak = Math.max(...reference.probes.force.map(Math.abs));
  const errors = result.probes.force.map((force, step) => Math.abs(force - reference.probes.force[step]));
  expect(Math.max(...errors)).toBeLessThan(0.005 * peak);
});
