// Bundles worker.ts and serves it in workerd, on loopback: node serve.mjs [port]
import { copyFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { Miniflare } from 'miniflare';

const here = fileURLToPath(new URL('.', import.meta.url));
const [script, wasm] = ['worker.js', 'latin.wasm'].map((name) => join(here, 'dist', name));

await build({
  entryPoints: [join(here, 'worker.ts')],
  outfile: script,
  bundle: true,
  minify: true,
  format: 'esm',
  conditions: ['workerd'],
  alias: { 'latin-fem/latin.wasm': './latin.wasm' },
  external: ['./latin.wasm'],
});
copyFileSync(createRequire(import.meta.url).resolve('latin-fem/latin.wasm'), wasm);

const server = new Miniflare({
  cf: false,
  host: '127.0.0.1',
  port: Number(process.argv[2] ?? 8787),
  compatibilityDate: '2026-04-01',
  modulesRoot: here,
  modules: [
    { type: 'ESModule', path: script },
    { type: 'CompiledWasm', path: wasm },
  ],
});
console.log(`Post a model to ${(await server.ready).href}`);
