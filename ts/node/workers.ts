// Runs solves on worker threads, since one factorisation of a large model would hold up a server for seconds.
import { existsSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import { cancellation, type SolveOptions } from '../api/options.js';
import { createResult, type Result } from '../mesh/result.js';
import { LatinError } from '../model/errors.js';
import { revived, sendable, type Reply, type Request } from './worker-messages.js';

/** An idle worker keeps its compiled code for so long, in milliseconds. It never keeps the process alive. */
const IDLE_TIME = 30_000;

const pool = new Set<Thread>();
let lastId = 0;

/** A worker, and the solves that take turns on it. */
class Thread {
  readonly listeners = new Map<number, (reply: Reply) => void>();
  private readonly worker: Worker;
  private retirement?: NodeJS.Timeout;

  constructor(script: URL) {
    // The parent's flags may be ones that a worker refuses, such as --input-type.
    this.worker = new Worker(script, { execArgv: [] });
    this.worker.on('message', (reply: Reply) => this.listeners.get(reply.id)?.(reply));
    this.worker.on('error', (error: NodeJS.ErrnoException) => this.fail(error));
    this.worker.on('exit', () => this.fail(new Error('it stopped')));
    pool.add(this);
    this.rest();
  }

  post(request: Request): void {
    this.worker.postMessage(request);
  }

  watch(id: number, listener: (reply: Reply) => void): void {
    clearTimeout(this.retirement);
    this.listeners.set(id, listener);
    this.worker.ref();
  }

  forget(id: number): void {
    this.listeners.delete(id);
    if (this.listeners.size === 0) this.rest();
  }

  private rest(): void {
    this.worker.unref();
    const retire = (): unknown => pool.delete(this) && this.worker.terminate();
    this.retirement = setTimeout(retire, IDLE_TIME).unref();
  }

  private fail({ code, message }: NodeJS.ErrnoException): void {
    pool.delete(this);
    const error = new LatinError(
      code === 'ERR_WORKER_OUT_OF_MEMORY' ? 'memory' : 'internal',
      `The solver's thread failed: ${message}.`,
    );
    for (const [id, listener] of this.listeners) listener({ id, error: sendable(error) });
  }
}

/** Nothing where workers cannot be had: in a bundle without the script, or without the permission. */
function idlestThread(): Thread | undefined {
  const [idlest] = [...pool].sort((first, second) => first.listeners.size - second.listeners.size);
  if (idlest && (idlest.listeners.size === 0 || pool.size >= availableParallelism())) return idlest;
  try {
    const script = new URL('./latin-fem-worker.js', import.meta.url);
    return existsSync(script) ? new Thread(script) : undefined;
  } catch {
    return undefined;
  }
}

/** Gives nothing if the solve must run on this thread instead, as with a model that cannot be cloned. */
export function solveOnWorker(
  model: unknown,
  { signal, onProgress, readFile, start, ...options }: SolveOptions,
): Promise<Result> | undefined {
  const thread = idlestThread();
  const id = ++lastId;
  // Only what a restart reads is copied across.
  const slim = start && { time: start.time, restart: start.restart, mesh: { elementCount: start.mesh?.elementCount } };
  try {
    thread?.post({ id, model, options: { ...options, start: slim }, watched: !!onProgress, reads: !!readFile });
  } catch {
    return undefined;
  }
  if (!thread) return undefined;

  return new Promise((resolve, reject) => {
    let stopped = false;
    // The caller hears at once. The worker frees its memory after the iteration that it is in.
    const stop = (error: unknown): void => {
      stopped = true;
      thread.post({ id, cancel: true });
      reject(error);
    };
    const abort = (): void => signal && stop(cancellation(signal));
    const serve = async (path: string): Promise<void> => {
      try {
        thread.post({ id, file: (await readFile?.(path)) as Uint8Array });
      } catch (error) {
        thread.post({ id, fileError: sendable(error) });
      }
    };
    signal?.addEventListener('abort', abort, { once: true });
    thread.watch(id, (reply) => {
      if ('result' in reply || 'error' in reply) {
        thread.forget(id);
        signal?.removeEventListener('abort', abort);
        return 'result' in reply ? resolve(createResult(reply.result)) : reject(revived(reply.error));
      }
      if (stopped) return;
      if ('read' in reply) return void serve(reply.read);
      try {
        const { preview } = reply.progress;
        onProgress?.(preview ? { ...reply.progress, preview: createResult(preview) } : reply.progress);
      } catch (error) {
        stop(error);
      }
    });
  });
}
