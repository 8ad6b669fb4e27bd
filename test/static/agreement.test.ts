import fc from 'fast-check';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import type { Platform } from '../../ts/api/options.js';
import { solveOn } from '../../ts/api/solve.js';
import { Tool } from '../../ts/fem/tools.js';
import type { Abi } from '../../ts/kernel/abi.generated.js';
import { openContext } from '../../ts/node/backends.js';
import { solve, type Progress } from '../../ts/node/index.js';
import { indentation } from '../support/models.js';
import { expectNear, METHODS, PROPERTY, solved } from '../support/solving.js';

/** Kernels whose shear direction g is scaled, and whose relaxation ω is replaced. */
function steered(shear: number, relaxation: number): Platform {
  const wrap = (abi: Abi): Abi => ({
    ...abi,
    blockSteer: (block, measured, share, floor, ratio) => abi.blockSteer(block, measured, shear * share, floor, ratio),
    blockSweep: (block, steps, iterate, _, measure) => abi.blockSweep(block, steps, iterate, relaxation, measure),
    contactSweep: (contact, steps, iterate) => abi.contactSweep(contact, steps, iterate, relaxation),
  });
  return {
    pause: () => Promise.resolve(),
    async openContext(options) {
      const context = await openContext(options);
      return { ...context, abi: wrap(context.abi) };
    },
  };
}

it('reaches Newton’s answer whatever the directions, relaxation, window and rank', async () => {
  const model = indentation();
  const newton = await solved({ ...model, solver: { method: 'newton', tolerance: 1e-10 } });
  const setStiffness = Reflect.get(Tool.prototype, 'setStiffness');
  const spy = vi.spyOn(Tool.prototype, 'setStiffness');
  onTestFinished(() => spy.mockRestore());
  const scales = fc.constantFrom(0.5, 1, 2);
  const choices = fc.record({
    shear: scales,
    contact: scales,
    relaxation: fc.constantFrom(0.5, 0.65, 0.8),
    window: fc.constantFrom(1, 2, 4, 'all' as const),
    modes: fc.constantFrom('full' as const, 2, 3),
  });
  const property = fc.asyncProperty(choices, async ({ shear, contact, relaxation, window, modes }) => {
    spy.mockImplementation(function (this: Tool, diagonal, share) {
      setStiffness.call(this, diagonal, (point) => contact * share(point));
    });
    const solver = { method: 'latin', tolerance: 1e-8, window, modes } as const;
    const latin = await solveOn(steered(shear, relaxation), { ...model, solver }, { threads: 1 });
    expectNear(latin.probes.force, newton.probes.force, 1e-6, 'force');
    expectNear(latin.field('displacement'), newton.field('displacement'), 1e-6, 'displacement');
  });
  await fc.assert(property, { ...PROPERTY, numRuns: 25 });
});

describe.each(METHODS)('%s', (method) => {
  const model = { ...indentation(), solver: { method } };

  it.each([
    [1e-3, 1e6],
    [1e3, 1e-6],
    [1e-9, 1e6],
  ])('is as right and as quick with lengths × %d and stresses × %d', async (length, stress) => {
    const plain = await solved(model);
    const scaled = await solved({ ...indentation({ units: [length, stress] }), solver: { method } });
    expectNear(
      scaled.probes.force.map((force) => force / (length * stress)),
      plain.probes.force,
      1e-3,
    );
    expectNear(scaled.stats.iterations, plain.stats.iterations, 0.2);
  });

  it('restarts from an earlier result, to the answer of a cold start', async () => {
    const start = structuredClone(await solved(model));
    const variant = { ...indentation({ friction: 0.12 }), solver: { method } };
    const [cold, warm] = [await solved(variant), await solved(variant, { start })];
    expectNear(warm.probes.force, cold.probes.force, 2e-3);
    expect(warm.stats.factorizations).toBeLessThan(cold.stats.factorizations);
  });

  it('reports progress that never goes back', async () => {
    const reports: Progress[] = [];
    const { stats } = await solved(model, { onProgress: (progress) => reports.push(progress) });
    const fractions = reports.map(({ fraction }) => fraction);
    expect(reports.length).toBeGreaterThanOrEqual(stats.iterations);
    expect(fractions).toEqual(fractions.toSorted((left, right) => left - right));
    expect(reports.at(-1)).toMatchObject({ method, window: [expect.any(Number), 1] });
  });

  it('stops at the iteration in which it is cancelled', async () => {
    const controller = new AbortController();
    const onProgress = vi.fn<() => void>(() => controller.abort());
    await expect(solve(model, { signal: controller.signal, onProgress })).rejects.toMatchObject({ code: 'cancelled' });
    expect(onProgress).toHaveBeenCalledOnce();
  });
});
