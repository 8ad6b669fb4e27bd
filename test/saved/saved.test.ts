import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { InputError, loadResult, saveResult, solve } from '../../ts/node/index.js';
import { pressing, relativeDifference, squeezing } from '../support/pressing.js';

const norm = (values) => Math.hypot(...values);

it('keeps every bit when asked to, across several stretches', async () => {
  const result = await solve(pressing([2, 2], 70));
  expect(await loadResult(await saveResult(result, { tolerance: 0 }))).toEqual({ ...result, tolerance: 0 });
});

it.each([1e-5, 1e-2])('keeps every field within a tolerance of %d, and labels and probes exact', async (tolerance) => {
  const result = await solve(pressing([10, 10], 40));
  const loaded = await loadResult(await saveResult(result, { tolerance }));
  expect([loaded.probes, loaded.field('contactStatus'), loaded.tolerance]).toEqual([
    result.probes,
    result.field('contactStatus'),
    tolerance,
  ]);
  for (const [index, { frames }] of result.fields.entries()) {
    const errors = frames.map((frame, instant) =>
      norm(frame.map((value, entry) => value - loaded.fields[index].frames[instant][entry])),
    );
    expect(Math.max(...errors)).toBeLessThanOrEqual(tolerance * Math.max(...frames.map(norm)));
  }
});

it('stores a proportional history as one pair', async () => {
  const result = await solve(squeezing(50));
  const [paired, plain] = [await saveResult(result), await saveResult(result, { tolerance: 0 })];
  expect(paired.length).toBeLessThan(plain.length / 10);
});

it('opens a file of format 1 whole, solves its model again, and starts from it', async () => {
  // This file stands for what users have stored. Never write it anew.
  const stored = await loadResult(join(import.meta.dirname, 'format-1.latin'));
  const fresh = await solve(stored.model);
  expect([stored.title, stored.status, stored.time, stored.mesh]).toEqual([
    fresh.title,
    'converged',
    fresh.time,
    fresh.mesh,
  ]);
  expect(stored.tools).toEqual(fresh.tools);
  expect(relativeDifference(stored.probes.force, fresh.probes.force)).toBeLessThan(1e-3);
  for (const name of ['displacement', 'stress', 'plasticStrain', 'contactPressure']) {
    for (const time of [0.25, 1])
      expect(relativeDifference(stored.field(name, { time }), fresh.field(name, { time }))).toBeLessThan(1e-2);
  }
  const restarted = await solve(stored.model, { start: stored });
  expect(restarted.stats.solves).toBeLessThan(fresh.stats.solves);
});

it('refuses what is damaged, foreign or newer, and never misreads it', async () => {
  const bytes = readFileSync(join(import.meta.dirname, 'format-1.latin'));
  const whole = await loadResult(bytes);
  await expect(loadResult(new TextEncoder().encode('time,force\n0,0\n'))).rejects.toThrow(/not a saved result/);
  await expect(loadResult(Uint8Array.from(bytes).with(8, 2))).rejects.toThrow(/format 2.*Upgrade/);
  const place = fc.nat(bytes.length - 1);
  const damaged = fc.oneof(
    place.map((end) => bytes.subarray(0, end)),
    fc.tuple(place, fc.nat(7)).map(([index, bit]) => Uint8Array.from(bytes).with(index, bytes[index] ^ (1 << bit))),
  );
  await fc.assert(
    fc.asyncProperty(damaged, async (file) => {
      const outcome = await loadResult(file).catch((error) => error);
      expect(outcome instanceof InputError ? whole : outcome).toEqual(whole);
    }),
    { seed: 5, numRuns: 200 },
  );
});
