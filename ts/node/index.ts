import { setImmediate } from 'node:timers/promises';
import { solveOn, type Platform, type SolveOptions } from '../api/solve.js';
import type { Result } from '../mesh/result.js';
import type { Model } from '../model/types.js';
import { openContext } from './backends.js';

export * from '../index.js';
export { filesIn } from './files.js';

const node: Platform = { openContext, pause: () => setImmediate() };

/**
 * Solves a model. A run that cannot converge resolves too, with that status and the steps that it reached.
 * @throws InputError for a fault in the model, naming its key.
 */
export function solve(model: Model, options: SolveOptions = {}): Promise<Result> {
  return solveOn(node, model, options);
}
