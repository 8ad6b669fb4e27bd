import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { availableParallelism, totalmem } from 'node:os';
import { ABI_VERSION, type Abi } from '../kernel/abi.generated.js';
import type { Context, ContextOptions } from '../kernel/backend.js';
import { openWasm } from '../kernel/wasm.js';
import { LatinError } from '../model/errors.js';

interface Addon {
  abiVersion: number;
  /** Those that this processor runs, the widest first. */
  instructionSets: string[];
  open(threads: number, instructionSet: string): { abi: Abi; close: () => void };
}

const MOST_THREADS_BY_DEFAULT = 8;

const firstLine = (error: unknown): string => String(error instanceof Error ? error.message : error).split('\n')[0];

const hostMemory = (): number => Math.min(totalmem(), process.constrainedMemory() || Infinity);

export function loadAddon(): Addon {
  try {
    // LATIN_ADDON names another build of it, such as one under a sanitizer.
    const path = process.env.LATIN_ADDON ?? `../../binaries/${process.platform}-${process.arch}.node`;
    const addon = createRequire(import.meta.url)(path) as Addon;
    if (addon.abiVersion !== ABI_VERSION) throw new Error('it belongs to another version of latin-fem');
    return addon;
  } catch (cause) {
    throw new LatinError('backend', `The native addon did not load (${firstLine(cause)}).`, { cause });
  }
}

/** `LATIN_INSTRUCTION_SET` in the environment picks a narrower set than the processor's best, to test or compare it. */
export function openNative(threads?: number, instructionSet = process.env.LATIN_INSTRUCTION_SET): Context {
  const addon = loadAddon();
  const workers = threads ?? Math.min(availableParallelism(), MOST_THREADS_BY_DEFAULT);
  const memoryLimit = hostMemory();
  const chosen = instructionSet ?? addon.instructionSets[0];
  return {
    backend: 'native',
    instructionSet: chosen,
    memoryLimit,
    hostMemory: memoryLimit,
    ...addon.open(workers, chosen),
  };
}

let compiled: WebAssembly.Module | undefined;

async function loadModule(): Promise<WebAssembly.Module> {
  try {
    compiled ??= await WebAssembly.compile(await readFile(new URL('../../binaries/latin.wasm', import.meta.url)));
    return compiled;
  } catch (cause) {
    throw new LatinError('backend', `The WASM module did not load (${firstLine(cause)}).`, { cause });
  }
}

export async function openContext({ backend = 'auto', threads, wasm }: ContextOptions): Promise<Context> {
  if (backend !== 'wasm') {
    try {
      return openNative(threads);
    } catch (error) {
      if (backend === 'native') throw error;
    }
  }
  const context = await openWasm(wasm ?? (await loadModule()));
  return { ...context, memoryLimit: Math.min(context.memoryLimit, hostMemory()), hostMemory: hostMemory() };
}
