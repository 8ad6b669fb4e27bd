import type { Document } from 'yaml';
import { InputError } from '../model/errors.js';

interface ParsedYaml {
  document: Document;
  lineAt: (offset: number) => number;
}

/** The parser is loaded on demand: it costs more start-up time than a small model takes to solve. */
async function parseYaml(text: string): Promise<ParsedYaml> {
  const { parseDocument, LineCounter } = await loadYaml();
  const lineCounter = new LineCounter();
  const document = parseDocument(text, { lineCounter, merge: true, prettyErrors: false, logLevel: 'error' });
  return { document, lineAt: (offset) => lineCounter.linePos(offset).line };
}

async function loadYaml(): Promise<typeof import('yaml')> {
  // Under Node it is CommonJS, of which a bundler that splits chunks exposes only the default export.
  return (await import('yaml')).default;
}

async function readValue(text: string, place: (line?: number) => string): Promise<unknown> {
  try {
    return JSON.parse(text);
  } catch {
    // JSON is a subset of YAML, whose parser also tells the line of a fault.
  }
  const { document, lineAt } = await parseYaml(text);
  const [fault] = [...document.errors, ...document.warnings];
  if (fault) {
    const problem = fault.code === 'MULTIPLE_DOCS' ? 'A second document starts here; keep one' : fault.message;
    throw new InputError(place(lineAt(fault.pos[0])), `this is not valid YAML or JSON. ${problem}.`, { cause: fault });
  }
  try {
    return document.toJS();
  } catch (cause) {
    const problem = cause instanceof Error ? cause.message : String(cause);
    throw new InputError(place(), `this is not valid YAML. ${problem}.`, { cause });
  }
}

/** Parses the YAML or JSON text of a model file, without validating it. Errors name `file:line`. */
export async function readDocument(text: string, file: string): Promise<unknown> {
  const document = await readValue(text, (line) => (line === undefined ? file : `${file}:${line}`));
  if (document === null) throw new InputError(file, 'the file is empty. A model needs at least a mesh and materials.');
  return document;
}

/** Parses the VALUE of `--set PATH=VALUE`. */
export function readSettingValue(text: string, path: string): Promise<unknown> {
  return readValue(text, () => `--set ${path}`);
}

/**
 * The line, from 1, on which a dotted key stands in the text of a model. For a key that is missing it is the line of
 * the nearest one above; undefined if not even the first name is there.
 */
export async function lineOfKey(text: string, key: string): Promise<number | undefined> {
  const { isAlias, isMap, isNode, isScalar, isSeq } = await loadYaml();
  const { document, lineAt } = await parseYaml(text);
  let node: unknown = document.contents;
  let offset: number | undefined;
  for (let rest = `${key}.`; rest !== '';) {
    if (isAlias(node)) node = node.resolve(document);
    const children = isMap(node)
      ? node.items.map((pair) => ({
          name: isScalar(pair.key) ? String(pair.key.value) : '',
          head: pair.key,
          value: pair.value,
        }))
      : (isSeq(node) ? node.items : []).map((item, index) => ({ name: String(index), head: item, value: item }));
    // A name may itself hold a dot, so names are matched against the key instead of splitting it.
    const [child] = children
      .filter(({ name }) => rest.startsWith(`${name}.`))
      .sort((first, second) => second.name.length - first.name.length);
    if (!child) break;
    if (isNode(child.head)) offset = child.head.range?.[0];
    node = child.value;
    rest = rest.slice(child.name.length + 1);
  }
  return offset === undefined ? undefined : lineAt(offset);
}
