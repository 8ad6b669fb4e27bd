import { describe, expect, it } from 'vitest';
import { Scope } from '../../ts/kernel/vector.js';
import { iterate, type IterationSettings, type LatinProblem } from '../../ts/latin/driver.js';
import { march, type Attempt } from '../../ts/latin/ladder.js';
import { PairedCorrection } from '../../ts/latin/pairs.js';
import { expectNear, openAbi } from '../support/solving.js';

function finish<Outcome>(run: Generator<unknown, Outcome>): Outcome {
  for (;;) {
    const next = run.next();
    if (next.done) return next.value;
  }
}

/** Seeks the three values at which `update` vanishes. The iterate is inadmissible above `limit`. */
async function seek(
  update: (value: number, index: number) => number,
  settings: Partial<IterationSettings> = {},
  limit = Infinity,
) {
  const abi = await openAbi();
  const scope = new Scope(abi);
  const [values, handle] = [scope.zeros(3), abi.iterateCreate(3, 5)];
  abi.iterateAttach(handle, values.handle);
  const problem: LatinProblem = {
    fields: [{ iterate: handle, weight: 1 }],
    localStage(relaxation) {
      const change = scope.vector(values.read().map(update));
      abi.iteratePropose(handle, change.handle, 2 * relaxation);
      return { admissible: Math.max(...values.read()) <= limit, distance: change.dot(change), size: 1 };
    },
    linearStage: () => 0,
  };
  const outcome = finish(
    iterate(abi, problem, {
      tolerance: 1e-7,
      maxIterations: 2000,
      relaxation: 0.5,
      depth: 5,
      patience: 100,
      ...settings,
    }),
  );
  return { ...outcome, values: values.read() };
}

describe('the driver', () => {
  const slow = (value: number, index: number): number => 1 - [0.02, 0.2, 1][index] * value;

  it('finds a fixed point, and far sooner with acceleration', async () => {
    const [plain, accelerated] = [await seek(slow, { depth: 0 }), await seek(slow)];
    for (const { values } of [plain, accelerated]) expectNear(values, [50, 5, 1], 1e-6);
    expect(accelerated.iteration).toBeLessThan(plain.iteration / 10);
  });

  it('retreats from an inadmissible iterate', async () => {
    const { converged, values } = await seek((value) => 10 * (1 - value), {}, 1.5);
    expect(converged).toBe(true);
    expectNear(values, [1, 1, 1], 1e-6);
  });

  it('gives up at its limit, on a stall, and on what is not a number', async () => {
    expect(await seek(slow, { maxIterations: 2 })).toMatchObject({ converged: false, iteration: 2 });
    expect(await seek(() => 1, { patience: 7 })).toMatchObject({ converged: false, iteration: 8 });
    expect(await seek(() => NaN)).toMatchObject({ converged: false, iteration: 1 });
  });
});

it('solves a history of rank two exactly with two pairs', async () => {
  const scope = new Scope(await openAbi());
  const compliances = Float64Array.of(1, 0.5, 0.25, 0.1);
  const invert = (loads: Float64Array): Float64Array => loads.map((load, index) => load * compliances[index % 4]);
  const residuals = Float64Array.from({ length: 24 }, (_, index) => Math.sin((index % 4) + Math.floor(index / 4)));
  const corrections = scope.zeros(24);
  new PairedCorrection(
    scope,
    {
      size: 4,
      compliances: scope.vector(compliances),
      solve: (loads, solutions) => void solutions.write(invert(loads.read())),
    },
    2,
  ).solve(scope.vector(residuals), corrections);
  expectNear(corrections.read(), invert(residuals), 1e-8);
});

describe('the ladder', () => {
  type Test = (times: number[]) => boolean;

  /** Marches through 24 unit steps, and lists the attempts that succeeded. */
  function climb(windowWorks: Test, stepWorks?: Test, breakIndex?: number) {
    const taken: { rung: string; times: number[] }[] = [];
    const reached = (): number => taken.at(-1)?.times.at(-1) ?? 0;
    function* attempt(rung: string, times: number[], works: Test): Attempt<string, string> {
      expect(times[0]).toBe(reached());
      yield rung;
      if (!works(times)) return 'stuck';
      taken.push({ rung, times });
      return undefined;
    }
    const stop = finish(
      march(
        Array.from({ length: 25 }, (_, index) => index),
        6,
        {
          window: (times) => attempt('window', times, windowWorks),
          step: stepWorks && ((end) => attempt('step', [reached(), end], stepWorks)),
          breaksAt: (index) => index === breakIndex,
        },
      ),
    );
    return { stop, taken, reached: reached() };
  }

  it('takes the longest windows, and ends one at a break', () => {
    const { taken } = climb(() => true, undefined, 8);
    expect(taken.map(({ times }) => times.at(-1))).toEqual([6, 8, 14, 20, 24]);
  });

  it('falls back through a hard step, and climbs again', () => {
    const { taken, reached } = climb(
      ([start]) => start > 0,
      () => true,
    );
    expect(taken[0]).toEqual({ rung: 'step', times: [0, 1] });
    expect(taken.some(({ times }) => times.length > 2)).toBe(true);
    expect(reached).toBe(24);
  });

  it('cuts steps up to a limit, and then names the instant that it missed', () => {
    const { stop, reached } = climb((times) => Math.max(...times) <= 3.3);
    expect(stop).toEqual({ time: 4, trouble: 'stuck' });
    expectNear(reached, 3.3, 0.01);
  });
});
