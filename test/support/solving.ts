import { expect, onTestFinished } from 'vitest';
import type { Abi } from '../../ts/kernel/abi.generated.js';
import type { BackendName } from '../../ts/kernel/backend.js';
import { openContext } from '../../ts/node/backends.js';
import { solve, type Model, type Result, type SolveOptions } from '../../ts/node/index.js';

export const BACKENDS = ['native', 'wasm'] as const;
export const METHODS = ['latin', 'newton'] as const;
export const RUNS = METHODS.flatMap((method) => BACKENDS.map((backend) => [method, backend] as const));
export const PROPERTY = { seed: 1996, numRuns: 100 };

/** Kernels that close with the test. */
export async function openAbi(backend: BackendName = 'native'): Promise<Abi> {
  const context = await openContext({ backend, threads: 1 });
  onTestFinished(() => context.close());
  return context.abi;
}

/** Solves a model that must converge. */
export async function solved(model: Model, options: SolveOptions = {}): Promise<Result> {
  const result = await solve(model, { threads: 1, ...options });
  expect(result.failure).toBeUndefined();
  expect(result.status).toBe('converged');
  return result;
}

export const last = (values: number[]): number => values[values.length - 1];

/** The greatest difference must be within `tolerance` of the greatest expected magnitude. */
export function expectNear(
  actual: number | Iterable<number>,
  expected: number | Iterable<number>,
  tolerance: number,
  label?: string,
): void {
  const [found, wanted] = [actual, expected].map((values) => (typeof values === 'number' ? [values] : [...values]));
  expect(found).toHaveLength(wanted.length);
  const scale = wanted.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
  const error = wanted.reduce((most, value, index) => Math.max(most, Math.abs(found[index] - value)), 0);
  expect(error, `${label ?? 'error'} on a scale of ${scale}`).toBeLessThanOrEqual(tolerance * scale);
}
