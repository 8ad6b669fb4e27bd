import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join, parse } from 'node:path';
import { InputError } from '../../model/errors.js';
import { showValue } from '../../model/wording.js';
import { describeSystemError } from '../system-error.js';

interface Example {
  name: string;
  title: string;
  /** Relative to the folder of examples; the main one first. */
  files: string[];
}

const EXAMPLES = join(dirname(createRequire(import.meta.url).resolve('latin-fem/package.json')), 'examples');
const MODEL = /\.(yaml|inp)$/;
const SCRIPT = /\.m?js$/;
const COMMENT = /^\s*(?:#|\/\/|\*\*)(.*)/gm;

/** An example is a model or a script with the files that it names, or a folder with a README. */
function describe(entry: string, entries: string[]): Example | undefined {
  const isFolder = statSync(join(EXAMPLES, entry)).isDirectory();
  const main = isFolder ? join(entry, 'README.md') : entry;
  if (isFolder ? !existsSync(join(EXAMPLES, main)) : !MODEL.test(main) && !SCRIPT.test(main)) return undefined;
  const text = readFileSync(join(EXAMPLES, main), 'utf8');
  const firstComment = text.matchAll(COMMENT).next().value?.[1] ?? '';
  const title = /^title: (.*)/m.exec(text)?.[1] ?? firstComment.trim().split(/[.,](?: |$)/)[0];
  const words = new Set(text.replaceAll(COMMENT, '').match(/[\w.-]+/g));
  const others = isFolder
    ? readdirSync(join(EXAMPLES, entry)).map((file) => join(entry, file))
    : entries.filter((file) => file.includes('.') && words.has(file));
  return { name: parse(entry).name, title, files: [...new Set([main, ...others])] };
}

function list(examples: Example[]): void {
  const width = Math.max(...examples.map(({ name }) => name.length));
  for (const { name, title } of examples) console.log(`  ${name.padEnd(width)}   ${title}`);
  console.log('\nCopy one with "latin example <name>".');
}

function copy({ files }: Example, folder: string): void {
  const copies = files.map((file) => ({ target: join(folder, file), bytes: readFileSync(join(EXAMPLES, file)) }));
  try {
    const edited = copies.find(({ target, bytes }) => existsSync(target) && !readFileSync(target).equals(bytes));
    if (edited) {
      throw new InputError(edited.target, 'a different file has this name. Move it, or name another folder.');
    }
    for (const { target, bytes } of copies) {
      mkdirSync(dirname(target), { recursive: true });
      writeFileSync(target, bytes);
    }
  } catch (cause) {
    if (cause instanceof InputError) throw cause;
    throw new InputError(folder, `cannot write to this folder: ${describeSystemError(cause)}.`, { cause });
  }
  const [main, ...others] = copies.map(({ target }) => target);
  const next = MODEL.test(main) ? `Run "latin run ${main}"` : SCRIPT.test(main) ? `Run "node ${main}"` : `Read ${main}`;
  console.log(`Wrote ${[main, ...others].join(', ')}. ${next}.`);
}

/** `latin example`. */
export function example(name?: string, folder = '.'): void {
  const entries = readdirSync(EXAMPLES);
  const examples = entries
    .flatMap((entry) => describe(entry, entries) ?? [])
    .sort((left, right) => left.name.localeCompare(right.name, 'en'));
  if (name === undefined) return list(examples);
  const chosen = examples.find((candidate) => candidate.name === name || candidate.files[0] === name);
  if (chosen) return copy(chosen, folder);
  const names = examples.map((candidate) => candidate.name).join(', ');
  throw new InputError('', `there is no example ${showValue(name)}. Choose one of ${names}.`);
}
