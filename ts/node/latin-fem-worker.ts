// The entry of a worker thread. Its name is unlike any that a user's bundle would have beside it.
import { parentPort } from 'node:worker_threads';
import { solveOn } from '../api/solve.js';
import { framesOf } from '../mesh/frames.js';
import { node } from './platform.js';
import { revived, sendable, type Reply, type Request } from './worker-messages.js';

interface Solving {
  controller: AbortController;
  /** A solve reads its files one at a time. */
  reading?: { resolve: (bytes: Uint8Array) => void; reject: (error: Error) => void };
}

const solving = new Map<number, Solving>();

const reply = (message: Reply, transfer: ArrayBuffer[] = []): void => parentPort?.postMessage(message, transfer);

async function solve({ id, model, options, watched, reads }: Extract<Request, { model: unknown }>): Promise<void> {
  const own: Solving = { controller: new AbortController() };
  solving.set(id, own);
  const readFile = (path: string): Promise<Uint8Array> =>
    new Promise((resolve, reject) => {
      own.reading = { resolve, reject };
      reply({ id, read: path });
    });
  try {
    const result = await solveOn(node, model, {
      ...options,
      signal: own.controller.signal,
      readFile: reads ? readFile : undefined,
      onProgress: watched ? (progress) => reply({ id, progress }) : undefined,
    });
    // Moving the history, where copying it would hold up the caller's thread.
    reply({ id, result }, [
      ...new Set(framesOf(result).flatMap((frame) => frame.map(({ buffer }) => buffer as ArrayBuffer))),
    ]);
  } catch (error) {
    reply({ id, error: sendable(error) });
  } finally {
    solving.delete(id);
  }
}

parentPort?.on('message', (request: Request) => {
  const own = solving.get(request.id);
  if ('model' in request) void solve(request);
  else if ('file' in request) own?.reading?.resolve(request.file);
  else if ('fileError' in request) own?.reading?.reject(revived(request.fileError));
  else {
    own?.controller.abort();
    own?.reading?.reject(new Error('cancelled'));
  }
});
