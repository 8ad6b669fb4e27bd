import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import type { DiagnosticMessage } from 'assemblyscript/asc';
import { USER_FILE } from '../kernel/law-module.js';
import { InputError } from '../model/errors.js';

const KIT_PACKAGE = 'node_modules/latin-fem/law';
const ERROR = 3;
const ACCESSOR_SIZE = 40;

export const COMPILER_FLAGS = ['-O3', '--enable', 'simd', '--runtime', 'minimal', '--exportStart', 'start'];

/** AssemblyScript is large and few need it, so it is installed apart. @throws InputError where it is absent. */
export function compilerVersion(path: string): string {
  try {
    return (createRequire(import.meta.url)('assemblyscript/package.json') as { version: string }).version;
  } catch (cause) {
    throw new InputError(
      path,
      'compiling a law needs AssemblyScript. Run "npm install assemblyscript@0.28" where latin-fem is installed; ' +
        'in a bundle, name a .wasm file made by "latin compile".',
      { cause },
    );
  }
}

/** A computed name keeps the compiler out of users' bundles. */
function importCompiler<Part>(part: 'asc' | 'binaryen'): Promise<Part> {
  const name = ['assemblyscript', part].join('/');
  return import(/* webpackIgnore: true */ /* @vite-ignore */ name) as Promise<Part>;
}

/** All that the compiler can read: the kit and the user's one file. */
export function sourcesOf(source: string): Map<string, string> {
  const folder = new URL('../../wasm/assembly/', import.meta.url);
  const kit = readdirSync(folder)
    .sort()
    .map((name): [string, string] => [`${KIT_PACKAGE}/${name}`, readFileSync(new URL(name, folder), 'utf8')]);
  return new Map([...kit, [`node_modules/${USER_FILE}`, source], ['main.ts', "export * from 'latin-fem/law/entry';"]]);
}

function explain({ message, range }: DiagnosticMessage, source: string, path: string): InputError {
  if (range?.source.normalizedPath.endsWith(USER_FILE)) {
    const line = source.slice(0, range.start).split('\n').length;
    const hint = /^File .* not found/.test(message) ? " A law is one file, and imports only 'latin-fem/law'." : '';
    return new InputError(`${path}:${line}`, `${message}${hint}\n    ${source.split('\n')[line - 1].trim()}`);
  }
  const inEntry = range?.source.normalizedPath.endsWith('law/entry.ts');
  return new InputError(path, inEntry ? 'a law must have "export function update(point: Point): void".' : message);
}

/** The compiler leaves each checked array access as a call, which doubles the time of a law that reads a table. */
async function inlineAccessors(binary: Uint8Array): Promise<Uint8Array<ArrayBuffer>> {
  const { default: binaryen } = await importCompiler<typeof import('assemblyscript/binaryen')>('binaryen');
  const module = binaryen.readBinary(binary);
  const { SIMD128, BulkMemory, BulkMemoryOpt, SignExt, NontrappingFPToInt, MutableGlobals } = binaryen.Features;
  module.setFeatures(SIMD128 | BulkMemory | BulkMemoryOpt | SignExt | NontrappingFPToInt | MutableGlobals);
  binaryen.setAlwaysInlineMaxSize(ACCESSOR_SIZE);
  module.runPasses(['inlining-optimizing']);
  const inlined = new Uint8Array(module.emitBinary());
  module.dispose();
  return inlined;
}

/** @throws InputError for the first fault in the source, with its line. */
export async function compileSource(source: string, path: string): Promise<Uint8Array<ArrayBuffer>> {
  compilerVersion(path);
  const { main } = await importCompiler<typeof import('assemblyscript/asc')>('asc');
  const sources = sourcesOf(source);
  const errors: DiagnosticMessage[] = [];
  let binary: Uint8Array | undefined;
  const { error } = await main(['main.ts', '--outFile', 'law.wasm', ...COMPILER_FLAGS], {
    readFile: (name, folder) =>
      sources.get(`${folder}/${name}`.replaceAll('\\', '/').replace(/^(.*\/(?=node_modules\/)|(\.\/)+)/, '')) ?? null,
    writeFile(_, contents) {
      if (typeof contents !== 'string') binary = contents;
    },
    listFiles: () => [],
    reportDiagnostic(diagnostic) {
      if (diagnostic.category === ERROR) errors.push(diagnostic);
    },
  });
  if (errors.length > 0) throw explain(errors[0], source, path);
  if (error || !binary) throw new InputError(path, `the compiler failed: ${error?.message}.`, { cause: error });
  return inlineAccessors(binary);
}
