import type { CST, Document } from 'yaml';
import { childKey } from '../model/document.js';
import { MOST_ALIASED_VALUES, MOST_ALIASES, MOST_NESTING } from './limits.js';

type Library = typeof import('yaml');

/** What is wrong with the text of a model, and where. */
export interface TextFault {
  offset: number;
  key: string;
  problem: string;
}

export interface Child {
  name: string;
  /** Where its key starts, or else its value. */
  offset: number;
  value: unknown;
}

export const TOO_DEEP = `lists and objects are nested more than ${MOST_NESTING} deep. Check the brackets and the indentation.`;
export const REPEATED_KEY = 'this key is given twice, and keys must be unique. Keep one.';

/** The parser is loaded on demand: it costs more start-up time than a small model takes to solve. */
async function loadYaml(): Promise<Library> {
  // Under Node it is CommonJS, of which a bundler that splits chunks exposes only the default export.
  return (await import('yaml')).default;
}

/** A YAML text, parsed but with its aliases not yet expanded. */
export class YamlTree {
  private constructor(
    private readonly yaml: Library,
    readonly document: Document,
    private readonly earlyFault?: TextFault,
  ) {}

  static async parse(text: string): Promise<YamlTree> {
    const yaml = await loadYaml();
    const parser = new yaml.Parser();
    const tokens: CST.Token[] = [];
    for (const lexeme of new yaml.Lexer().lex(text)) {
      tokens.push(...parser.next(lexeme));
      // Composing recurses, so depth is bounded before it.
      if (parser.stack.length <= MOST_NESTING) continue;
      return new YamlTree(yaml, new yaml.Document(), { offset: parser.offset, key: '', problem: TOO_DEEP });
    }
    tokens.push(...parser.end());
    // Its own search for repeated keys takes quadratic time.
    const composer = new yaml.Composer({ merge: true, uniqueKeys: false, logLevel: 'error' });
    const [document, ...others] = composer.compose(tokens, true, text.length);
    const problem = 'a second document starts here. Keep one.';
    return new YamlTree(
      yaml,
      document,
      others.length > 0 ? { offset: others[0].range[0], key: '', problem } : undefined,
    );
  }

  childrenOf(node: unknown): Child[] {
    const { isMap, isNode, isScalar, isSeq } = this.yaml;
    const offsetOf = (head: unknown): number => (isNode(head) ? (head.range?.[0] ?? 0) : 0);
    if (isSeq(node)) return node.items.map((value, index) => ({ name: String(index), offset: offsetOf(value), value }));
    return (isMap(node) ? node.items : []).map(({ key, value }) => ({
      name: isScalar(key) ? (typeof key.value === 'symbol' ? '<<' : String(key.value)) : '',
      offset: offsetOf(key),
      value,
    }));
  }

  resolve(node: unknown): unknown {
    return this.yaml.isAlias(node) ? node.resolve(this.document) : node;
  }

  /** The first fault of syntax, or else of keys and aliases. */
  findFault(): TextFault | undefined {
    if (this.earlyFault) return this.earlyFault;
    const fault = [...this.document.errors, ...this.document.warnings].at(0);
    if (!fault) return this.findFaultOfStructure();
    const [offset] = fault.pos;
    return { offset, key: this.keyAt(offset), problem: `this is not valid YAML or JSON. ${fault.message}.` };
  }

  private keyAt(offset: number): string {
    let key = '';
    for (let node: unknown = this.document.contents; ;) {
      const child = this.childrenOf(node).findLast((candidate) => candidate.offset <= offset);
      // A name with a colon or a brace in it is the fault itself, misread as a key.
      if (!child || /[:{]/.test(child.name)) return key;
      [key, node] = [childKey(key, child.name.slice(0, 40)), child.value];
    }
  }

  /** Counts what the aliases stand for without expanding them: a few lines can stand for billions of values. */
  private findFaultOfStructure(): TextFault | undefined {
    const { isAlias, isCollection, isMap, isNode } = this.yaml;
    const sizes = new Map<string, number | undefined>();
    let [values, aliases, aliased] = [0, 0, 0];
    const follow = (anchor: string): string | undefined => {
      const size = sizes.get(anchor);
      if (size === undefined)
        return `the alias *${anchor} names no anchor that ends above it. Define &${anchor} first.`;
      values += size;
      aliased += size;
      if (++aliases <= MOST_ALIASES && aliased <= MOST_ALIASED_VALUES) return undefined;
      return `a model may have ${MOST_ALIASES} aliases, standing for ${MOST_ALIASED_VALUES} values in all. Use fewer.`;
    };
    const visit = (node: unknown, key: string, offset: number): TextFault | undefined => {
      const problem = isAlias(node) ? follow(node.source) : undefined;
      if (problem) return { offset, key, problem };
      if (isMap(node) && node.items.some((pair) => isCollection(pair.key) || isAlias(pair.key))) {
        return { offset, key, problem: 'a key here is not a plain name. Check the braces and the colons.' };
      }
      const anchor = isNode(node) && !isAlias(node) ? node.anchor : undefined;
      if (anchor) sizes.set(anchor, undefined);
      const before = values++;
      const names = new Set<string>();
      for (const child of this.childrenOf(node)) {
        const place = childKey(key, child.name);
        if (names.has(child.name)) return { offset: child.offset, key: place, problem: REPEATED_KEY };
        if (isMap(node) && child.name !== '<<') names.add(child.name);
        const fault = visit(child.value, place, child.offset);
        if (fault) return fault;
      }
      if (anchor) sizes.set(anchor, values - before);
      return undefined;
    };
    return visit(this.document.contents, '', 0);
  }
}
