import { createHash, randomUUID } from 'node:crypto';
import { mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import { COMPILER_FLAGS, compilerVersion, compileSource, sourcesOf } from './law-compiler.js';

const MOST_IN_MEMORY = 32;

const modules = new Map<string, WebAssembly.Module>();

function hashOf(source: string, version: string): string {
  return createHash('sha256')
    .update(JSON.stringify([version, COMPILER_FLAGS, ...sourcesOf(source)]))
    .digest('hex');
}

function pathOf(hash: string): string {
  const { LATIN_CACHE, XDG_CACHE_HOME } = process.env;
  return join(LATIN_CACHE || join(XDG_CACHE_HOME || join(homedir(), '.cache'), 'latin-fem'), `${hash}.wasm`);
}

async function recall(hash: string): Promise<WebAssembly.Module | undefined> {
  try {
    return await WebAssembly.compile(readFileSync(pathOf(hash)));
  } catch {
    return undefined;
  }
}

function remember(hash: string, binary: Uint8Array): void {
  try {
    const path = pathOf(hash);
    // Renaming keeps another process from reading half a file.
    const draft = `${path}.${randomUUID()}`;
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(draft, binary);
    renameSync(draft, path);
  } catch {
    // Without a cache the next process compiles again.
  }
}

/** Compiles a law, unless this process or an earlier one has compiled the same text. */
export async function compileCached(source: string, path: string): Promise<WebAssembly.Module> {
  const hash = hashOf(source, compilerVersion(path));
  let module = modules.get(hash) ?? (await recall(hash));
  if (!module) {
    const binary = await compileSource(source, path);
    remember(hash, binary);
    module = await WebAssembly.compile(binary);
  }
  modules.set(hash, module);
  if (modules.size > MOST_IN_MEMORY) modules.delete([...modules.keys()][0]);
  return module;
}
