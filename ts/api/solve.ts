import { runStatic } from '../analyses/static/run.js';
import { Files, type ReadFile } from '../io/files.js';
import type { ContextOpener, ContextOptions } from '../kernel/backend.js';
import { createResult, type Result, type ResultData } from '../mesh/result.js';
import { InputError, LatinError } from '../model/errors.js';
import type { Progress } from '../model/summary.js';
import type { Model } from '../model/types.js';
import { validateModel } from '../model/validate.js';
import { showValue } from '../model/wording.js';
import type { LawCompiler } from './custom-laws.js';
import { define } from './define.js';

export interface SolveOptions extends ContextOptions {
  /** Cancels the run, which then rejects with a `LatinError` of code `cancelled`. */
  signal?: AbortSignal;
  /** Called after each iteration. */
  onProgress?: (progress: Progress) => void;
  /** An earlier result on the same mesh, whose history is the first guess. */
  start?: ResultData;
  /** Gives the files that the model names. Without it the model reads none. In Node, see `filesIn`. */
  readFile?: ReadFile;
  /** Custom laws that are compiled already, by the `file` that the model names: for hosts that cannot compile. */
  laws?: Record<string, WebAssembly.Module>;
}

/** How long the solver keeps the thread before it lets other tasks run, in milliseconds. */
const TURN = 25;

export function checkOptions({ backend = 'auto', threads = 1, readFile }: SolveOptions): void {
  if (readFile !== undefined && typeof readFile !== 'function') {
    throw new InputError('readFile', `expected a function from a path to its bytes, but got ${showValue(readFile)}.`);
  }
  if (!['auto', 'native', 'wasm'].includes(backend)) {
    throw new InputError('backend', `expected auto, native or wasm, but got ${showValue(backend)}.`);
  }
  if (!Number.isInteger(threads) || threads < 1 || threads > 256) {
    throw new InputError('threads', `expected a whole number from 1 to 256, but got ${showValue(threads)}.`);
  }
}

function stopIfCancelled(signal: AbortSignal | undefined): void {
  if (signal?.aborted) throw new LatinError('cancelled', 'The run was cancelled.', { cause: signal.reason });
}

/** What a platform gives `solve`. */
export interface Platform {
  openContext: ContextOpener;
  /** Resolves once other waiting tasks have had their turn. */
  pause(): Promise<void>;
  compileLaw?: LawCompiler;
}

export async function solveOn(platform: Platform, model: Model, options: SolveOptions): Promise<Result> {
  const started = performance.now();
  const { signal, onProgress, start } = options;
  checkOptions(options);
  stopIfCancelled(signal);
  const files = new Files(options.readFile);
  const definition = await define(validateModel(model), files, { modules: options.laws, compile: platform.compileLaw });
  const context = await platform.openContext(options);
  try {
    const run = runStatic(context, definition, start);
    for (let turnStarted = performance.now(); ;) {
      stopIfCancelled(signal);
      const { done, value } = run.next();
      if (done) {
        const stats = { ...value.stats, seconds: (performance.now() - started) / 1000 };
        return createResult({ ...value, warnings: [...files.warnings, ...value.warnings], stats });
      }
      onProgress?.(value);
      if (performance.now() - turnStarted < TURN) continue;
      await platform.pause();
      turnStarted = performance.now();
    }
  } finally {
    context.close();
  }
}
