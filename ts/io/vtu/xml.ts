import { MOST_NESTING, MOST_TAGS } from '../limits.js';
import type { Scanner } from '../scanner.js';
import { decodeText } from '../text.js';

export interface Tag {
  name: string;
  /** Where it opens, in bytes. */
  position: number;
  attributes: Map<string, string>;
  children: Tag[];
  /** The stretches of text directly inside it that are not blank. */
  texts: [start: number, end: number][];
}

const [OPEN, CLOSE, QUOTE, APOSTROPHE, UNDERSCORE] = new TextEncoder().encode('<>"\'_');
const LONGEST_TAG = 2 ** 16;
const ENTITIES: Record<string, string> = { lt: '<', gt: '>', amp: '&', quot: '"', apos: "'" };

export const SAVE_AGAIN = 'The file is cut short or damaged: save it again.';

export const childrenOf = (tag: Tag | undefined, name: string): Tag[] =>
  tag?.children.filter((child) => child.name === name) ?? [];

function unescape(text: string): string {
  return text.replace(/&(?:(lt|gt|amp|quot|apos)|#(\d{1,6}|x[\da-fA-F]{1,5}));/g, (_, name?: string, code?: string) =>
    name ? ENTITIES[name] : String.fromCodePoint(Number(`0${code}`)),
  );
}

/** The text between the angle brackets that open at the scanner's position, which moves past them. */
function readMarkup(scanner: Scanner): string {
  const { bytes, position } = scanner;
  let quote = 0;
  for (let at = position + 1; at < Math.min(bytes.length, position + LONGEST_TAG); at++) {
    if (quote !== 0) quote = bytes[at] === quote ? 0 : quote;
    else if (bytes[at] === QUOTE || bytes[at] === APOSTROPHE) quote = bytes[at];
    else if (bytes[at] === CLOSE) {
      scanner.position = at + 1;
      return decodeText(bytes.subarray(position + 1, at)).trim();
    }
  }
  throw scanner.fault(`this tag does not end. ${SAVE_AGAIN}`);
}

function parseTag(scanner: Scanner, markup: string, position: number): Tag {
  const [name] = markup.split(/[\s/]/, 1);
  const attributes = new Map<string, string>();
  let end = name.length;
  for (const [whole, key, value] of markup.slice(end).matchAll(/\s*([^\s=]+)\s*=\s*("[^"]*"|'[^']*')/gy)) {
    attributes.set(key, unescape(value.slice(1, -1)).trim());
    end += whole.length;
  }
  if (['', '/'].includes(markup.slice(end).trim())) return { name, position, attributes, children: [], texts: [] };
  throw scanner.fault(`the attributes of this tag are not all of the form name="value". Correct them.`, position);
}

function skipComment(scanner: Scanner): boolean {
  const { bytes, position } = scanner;
  if (String.fromCharCode(...bytes.subarray(position, position + 4)) !== '<!--') return false;
  if (scanner.skipPast('-->')) return true;
  throw scanner.fault(`this comment does not end. ${SAVE_AGAIN}`);
}

/**
 * The tags of a VTK file, under one root without a name. It stops at appended data, which need not be XML and becomes
 * the text of its tag. Declarations are passed over, so no entity is ever expanded.
 */
export function readTags(scanner: Scanner): Tag {
  const { bytes } = scanner;
  const root: Tag = { name: '', position: 0, attributes: new Map(), children: [], texts: [] };
  const open = [root];
  for (let count = 0; !scanner.atEnd(); count++) {
    const { position } = scanner;
    const parent = open[open.length - 1];
    if (count > MOST_TAGS) throw scanner.fault(`there are more than ${MOST_TAGS} tags. Save the mesh as one piece.`);
    if (bytes[position] !== OPEN) {
      const next = bytes.indexOf(OPEN, position);
      scanner.position = next < 0 ? bytes.length : next;
      parent.texts.push([position, scanner.position]);
      continue;
    }
    if (skipComment(scanner)) continue;
    const markup = readMarkup(scanner);
    if (/^[?!]/.test(markup)) continue;
    if (markup.startsWith('/')) {
      if (parent === root || markup.slice(1) !== parent.name) {
        throw scanner.fault(`this closes a tag that is not open. ${SAVE_AGAIN}`, position);
      }
      open.pop();
      continue;
    }
    const tag = parseTag(scanner, markup, position);
    parent.children.push(tag);
    if (markup.endsWith('/')) continue;
    if (tag.name === 'AppendedData') {
      if (!scanner.atEnd() && bytes[scanner.position] === UNDERSCORE)
        tag.texts.push([scanner.position + 1, bytes.length]);
      return root;
    }
    if (open.push(tag) > MOST_NESTING)
      throw scanner.fault(`tags are nested more than ${MOST_NESTING} deep. ${SAVE_AGAIN}`);
  }
  if (open.length > 1) throw scanner.fault(`the file ends inside <${open[open.length - 1].name}>. ${SAVE_AGAIN}`);
  return root;
}
