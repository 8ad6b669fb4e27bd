import { InputError, LatinError } from '../model/errors.js';
import { Exchange, type ModuleRun } from './abi.generated.js';
import { LawParameters } from './law-parameters.js';

/** Must equal FORMAT in wasm/assembly/entry.ts. */
const FORMAT = 1;
const TANGENT_SIZE = 36;

/** The name under which the compiler knows the user's file, in diagnostics and in the law's own messages. */
export const USER_FILE = 'user-law/index.ts';

/** What wasm/assembly/entry.ts exports. */
interface LawExports {
  memory: WebAssembly.Memory;
  FORMAT: WebAssembly.Global;
  start(): void;
  variableCount(): number;
  reserve(values: number): number;
  run: (count: number, size: number) => number;
}

/** A user's law with its parameters, in an instance of its own. */
export interface LawInstance {
  /** How many numbers it keeps at each point. */
  variables: number;
  run: ModuleRun;
}

interface LawSettings {
  file: string;
  parameters: number[] | Record<string, number>;
}

function checkInterface(module: WebAssembly.Module, offered: WebAssembly.Imports, file: string, key: string): void {
  if (!WebAssembly.Module.exports(module).some(({ name }) => name === 'FORMAT')) {
    throw new InputError(key, `${file} is WebAssembly, but not a law. Make it with "latin compile".`);
  }
  const wanted = WebAssembly.Module.imports(module).find((entry) => !offered[entry.module]?.[entry.name]);
  if (!wanted) return;
  throw new InputError(
    key,
    `${file} uses "${wanted.name}", which a law cannot have: it must be a pure function of its point. Remove that.`,
  );
}

function describePoint(record: Float64Array): string {
  const show = (value: number): number => Number(value.toPrecision(4));
  const strain = [...record.subarray(Exchange.strain, Exchange.stress)].map(show).join(', ');
  return `the strain increment [${strain}] and the time step ${show(record[Exchange.duration])}`;
}

/** `key` is that of the material's `custom`. */
export async function instantiateLaw(
  module: WebAssembly.Module,
  { file, parameters: given }: LawSettings,
  key: string,
): Promise<LawInstance> {
  const parameters = new LawParameters(given, `${key}.parameters`);
  // AssemblyScript's strings are UTF-16, after their length in bytes.
  const text = (address: number): string => {
    const { buffer } = law.memory;
    const bytes = address ? new DataView(buffer).getUint32((address >>> 0) - 4, true) : 0;
    return Array.from(new Uint16Array(buffer, address >>> 0, bytes / 2), (unit) => String.fromCharCode(unit)).join('');
  };
  const imports = {
    host: {
      takeParameter: (name: number, fallback: number) => parameters.take(text(name), fallback),
      parametersLeft: () => parameters.left(),
    },
    env: {
      abort(message: number, source: number, line: number): never {
        const place = text(source).endsWith(USER_FILE) ? ` (line ${line})` : '';
        throw new Error(`${text(message) || 'an assertion does not hold'}${place}`);
      },
      // Standard output may be carrying a summary.
      'console.log': (message: number) => console.error(text(message)),
    },
  };
  const failure = (cause: unknown): LatinError => {
    if (cause instanceof LatinError) return cause;
    const reason = cause instanceof Error ? cause.message : String(cause);
    return new LatinError('law', `${key}: the law ${file} failed: ${reason}.`, { cause });
  };

  checkInterface(module, imports, file, `${key}.file`);
  const law = (await WebAssembly.instantiate(module, imports)).exports as unknown as LawExports;
  if (law.FORMAT.value !== FORMAT) {
    throw new InputError(
      `${key}.file`,
      `${file} has format ${law.FORMAT.value}, and this version runs format ${FORMAT}. Compile it again.`,
    );
  }

  try {
    law.start();
    parameters.close();
    const variables = law.variableCount();
    const capacity = Exchange.most * (Exchange.own + variables + TANGENT_SIZE);
    const address = law.reserve(capacity) >>> 0;
    let records = new Float64Array(law.memory.buffer, address, capacity);
    const { run: advance } = law;
    const run: ModuleRun = (count, size) => {
      try {
        const unsound = advance(count, size);
        // Growing the memory empties its old views.
        if (records.length === 0) records = new Float64Array(law.memory.buffer, address, capacity);
        if (unsound < 0) return records;
        const point = describePoint(records.subarray(unsound * size));
        throw new Error(`its stress, variables or tangent are not finite for ${point}`);
      } catch (cause) {
        throw failure(cause);
      }
    };
    return { variables, run };
  } catch (cause) {
    throw failure(cause);
  }
}
