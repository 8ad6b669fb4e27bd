import { existsSync, mkdirSync, realpathSync, statSync, writeFileSync } from 'node:fs';
import { basename, dirname, join, parse, relative, resolve, sep } from 'node:path';
import YAML from 'yaml';
import { convertDeck } from '../../api/convert-deck.js';
import { MOST_YAML_BYTES } from '../../io/limits.js';
import { InputError } from '../../model/errors.js';
import type { Model } from '../../model/types.js';
import { filesFrom } from '../files.js';
import { describeSystemError } from '../system-error.js';

/** Puts each list of plain values, and each probe, on one line. */
function yamlOf(model: Model, output: string): string {
  const document = new YAML.Document(model, { aliasDuplicateObjects: false });
  YAML.visit(document, {
    Seq(_, list) {
      list.flow = list.items.every((item) => !YAML.isMap(item));
    },
    Map(_, map) {
      map.flow = map.items.every(({ value }) => YAML.isScalar(value));
    },
  });
  const text = document.toString({ lineWidth: 120, flowCollectionPadding: false });
  if (text.length <= MOST_YAML_BYTES) return text;
  throw new InputError(output, 'the model is too large to be read as YAML. Name a .json file.');
}

/** By identity, so that a link or another letter case does not hide it. */
function isSameFile(one: string, other: string): boolean {
  const [first, second] = [one, other].map((path) => statSync(path, { bigint: true }));
  return first.dev === second.dev && first.ino === second.ino;
}

/** `latin convert`. */
export async function convert(deck: string, output = `${parse(deck).name}.yaml`): Promise<void> {
  const [folder, inputs] = [dirname(deck), new Set<string>()];
  const { model, warnings } = await convertDeck(basename(deck), {
    readFile: async (path) => {
      const bytes = await filesFrom(folder)(path);
      inputs.add(resolve(folder, path));
      return bytes;
    },
  });
  if (/\.inp$/i.test(output) || (existsSync(output) && [...inputs].some((input) => isSameFile(input, output)))) {
    throw new InputError(output, 'the model would take the place of a deck. Name another .yaml or .json file.');
  }
  try {
    mkdirSync(dirname(output), { recursive: true });
    const file = relative(realpathSync(dirname(output)), join(realpathSync(folder), basename(deck)));
    const moved = { ...model, mesh: { file: file.replaceAll(sep, '/') } };
    writeFileSync(output, /\.json$/i.test(output) ? `${JSON.stringify(moved, null, 2)}\n` : yamlOf(moved, output));
  } catch (cause) {
    if (cause instanceof InputError) throw cause;
    throw new InputError(output, `the file cannot be written: ${describeSystemError(cause)}. Name another.`, { cause });
  }
  for (const warning of warnings) console.error(`warning: ${warning}`);
  console.log(`Wrote ${output}, which reads its mesh from ${deck}.`);
}
