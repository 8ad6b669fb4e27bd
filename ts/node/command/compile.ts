import { writeFileSync } from 'node:fs';
import { parse } from 'node:path';
import { decodeText } from '../../io/text.js';
import { InputError } from '../../model/errors.js';
import { filesFrom } from '../files.js';
import { compileSource } from '../law-compiler.js';
import { describeSystemError } from '../system-error.js';

/** `latin compile`. */
export async function compile(path: string, output = `${parse(path).name}.wasm`): Promise<void> {
  if (!output.endsWith('.wasm')) throw new InputError(output, 'the name of a compiled law must end in .wasm.');
  const binary = await compileSource(decodeText(await filesFrom('.')(path)), path);
  try {
    writeFileSync(output, binary);
  } catch (cause) {
    throw new InputError(output, `the file cannot be written: ${describeSystemError(cause)}.`, { cause });
  }
  console.log(`Wrote ${output}.`);
}
