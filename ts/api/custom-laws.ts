import type { CustomLaw } from '../fem/custom-law.js';
import type { Files, InputFile } from '../io/files.js';
import { decodeText } from '../io/text.js';
import { instantiateLaw } from '../kernel/law-module.js';
import { InputError } from '../model/errors.js';
import type { Material, ValidModel } from '../model/types.js';
import { showValue } from '../model/wording.js';

/** Compiles AssemblyScript. Its errors name `path` and the line. */
export type LawCompiler = (source: string, path: string) => Promise<WebAssembly.Module>;

/** Where users' laws come from. */
export interface LawSources {
  files: Files;
  /** Those that are compiled already, by the path that the model names. */
  modules?: Record<string, WebAssembly.Module>;
  compile?: LawCompiler;
}

const WASM_MAGIC = [0, 0x61, 0x73, 0x6d];

async function compileFile({ path, bytes }: InputFile, compile?: LawCompiler): Promise<WebAssembly.Module> {
  if (!path.endsWith('.wasm') && !WASM_MAGIC.every((byte, index) => bytes[index] === byte)) {
    if (compile) return compile(decodeText(bytes), path);
    throw new InputError(path, 'only Node compiles a law. Run "latin compile" on it, and name the .wasm file.');
  }
  try {
    return await WebAssembly.compile(new Uint8Array(bytes));
  } catch (cause) {
    throw new InputError(
      path,
      `this WebAssembly cannot be loaded (${cause instanceof Error ? cause.message : String(cause)}). ` +
        'Make it again with "latin compile"; on a host that cannot compile, pass its module in the option "laws".',
      { cause },
    );
  }
}

async function moduleOf(
  file: string,
  key: string,
  { files, modules, compile }: LawSources,
): Promise<WebAssembly.Module> {
  if (!modules || !Object.hasOwn(modules, file))
    return files.read(key, file, 'law', (input) => compileFile(input, compile));
  if (modules[file] instanceof WebAssembly.Module) return modules[file];
  throw new InputError(`laws.${file}`, `expected a WebAssembly.Module, but got ${showValue(modules[file])}.`);
}

/** A fresh instance of the material's law, if it is a user's, so that no failure outlives a run. */
export async function loadLaw(
  material: Material,
  key: string,
  duration: number,
  sources: LawSources,
): Promise<CustomLaw | undefined> {
  if (!('custom' in material)) return undefined;
  const module = await moduleOf(material.custom.file, `${key}.custom.file`, sources);
  return { ...(await instantiateLaw(module, material.custom, `${key}.custom`)), duration };
}

export async function loadLaws(
  { materials, analysis }: ValidModel,
  sources: LawSources,
): Promise<Map<string, CustomLaw>> {
  const laws = new Map<string, CustomLaw>();
  for (const [name, material] of Object.entries(materials)) {
    const law = await loadLaw(material, `materials.${name}`, analysis.duration, sources);
    if (law) laws.set(name, law);
  }
  return laws;
}
