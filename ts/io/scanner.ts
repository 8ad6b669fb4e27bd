import { InputError } from '../model/errors.js';
import { showValue } from '../model/wording.js';
import type { InputFile } from './files.js';
import { checkFileSize } from './limits.js';
import { decodeText, isUtf16 } from './text.js';

const [LINE_FEED, RETURN, SPACE, PLUS, MINUS, POINT, ZERO, NINE, LETTER_E] = new TextEncoder().encode('\n\r +-.09e');
const LOWER_CASE = 0x20;

/** All that a double holds exactly. */
const POWERS_OF_TEN = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));
const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)([ed][+-]?\d+)?$/i;
const LONGEST_WORD = 400;
const LONGEST_LINE = 4096;

/** The bytes of a file without a byte-order mark, in an encoding that extends ASCII. */
function plainBytes({ bytes, path }: InputFile): Uint8Array {
  if (!isUtf16(bytes)) return bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf ? bytes.subarray(3) : bytes;
  checkFileSize(bytes.length, 'UTF-16 file', path);
  return new TextEncoder().encode(decodeText(bytes));
}

/** Reads words and numbers that blanks separate, straight from bytes. Lines are counted only for an error. */
export class Scanner {
  position = 0;
  readonly bytes: Uint8Array;
  private readonly path: string;

  /** @param separator A byte that ends a word as a blank does. It is left for the caller to pass. */
  constructor(
    file: InputFile,
    private readonly separator = SPACE,
  ) {
    this.bytes = plainBytes(file);
    this.path = file.path;
  }

  /** An error on the line of a position. */
  fault(problem: string, position = this.position): InputError {
    const { bytes } = this;
    let line = 1;
    for (let at = 0; at < Math.min(position, bytes.length - 1); at++) {
      if (bytes[at] === LINE_FEED || (bytes[at] === RETURN && bytes[at + 1] !== LINE_FEED)) line++;
    }
    return new InputError(`${this.path}:${line}`, problem);
  }

  /** An error about the next word. */
  unexpected(expected: string): InputError {
    if (this.atEnd()) return this.fault(`expected ${expected}, but the file ends. It is cut short: save it again.`);
    const start = this.position;
    const word = this.word();
    const remedy = /^[+-]?\d+,\d/.test(word) ? 'Write decimals with a point' : 'Correct it, or save the file again';
    return this.fault(`expected ${expected}, but got ${showValue(word)}. ${remedy}.`, start);
  }

  /** Passes blanks and line ends, and tells whether nothing else is left. */
  atEnd(): boolean {
    const { bytes } = this;
    let at = this.position;
    while (at < bytes.length && bytes[at] <= SPACE) at++;
    this.position = at;
    return at === bytes.length;
  }

  /** Passes blanks, and tells whether the line has nothing more. */
  atLineEnd(): boolean {
    const { bytes } = this;
    let at = this.position;
    while (at < bytes.length && bytes[at] <= SPACE && bytes[at] !== LINE_FEED && bytes[at] !== RETURN) at++;
    this.position = at;
    return at === bytes.length || bytes[at] <= SPACE;
  }

  /** Passes the next word, whatever it is, and returns where it began. */
  skipWord(): number {
    this.atEnd();
    const { bytes, position: start } = this;
    while (this.isInWord(bytes[this.position])) this.position++;
    return start;
  }

  /** The next word, cut short if it is absurdly long; empty at the end of the file. */
  word(): string {
    const start = this.skipWord();
    const end = Math.min(this.position, start + LONGEST_WORD);
    let word = '';
    for (let at = start; at < end; at++) word += String.fromCharCode(this.bytes[at]);
    return end < this.position ? `${word}…` : word;
  }

  /** Passes the next word if it is this one, which is given in lower case and matches in any. */
  accept(keyword: string): boolean {
    this.atEnd();
    const { bytes, position } = this;
    for (let letter = 0; letter < keyword.length; letter++) {
      if ((bytes[position + letter] | LOWER_CASE) !== keyword.charCodeAt(letter)) return false;
    }
    if (bytes[position + keyword.length] > SPACE) return false;
    this.position += keyword.length;
    return true;
  }

  expect(keyword: string): void {
    if (!this.accept(keyword.toLowerCase())) throw this.unexpected(keyword);
  }

  /** What is left of the line, trimmed. The position is then at the start of the next. */
  restOfLine(): string {
    const { bytes, position: start } = this;
    let end = start;
    while (end < bytes.length && bytes[end] !== LINE_FEED && bytes[end] !== RETURN) end++;
    this.position = Math.min(bytes.length, end + (bytes[end] === RETURN && bytes[end + 1] === LINE_FEED ? 2 : 1));
    return this.text(start, end);
  }

  /** The text between two positions, trimmed, and cut short if it is absurdly long. */
  text(start: number, end: number): string {
    const { bytes } = this;
    return end === start ? '' : decodeText(bytes.subarray(start, Math.min(end, start + LONGEST_LINE))).trim();
  }

  /** Moves past the next place where this text stands, and tells whether there is one. */
  skipPast(text: string): boolean {
    const { bytes } = this;
    const first = text.charCodeAt(0);
    for (let at = bytes.indexOf(first, this.position); at >= 0; at = bytes.indexOf(first, at + 1)) {
      let length = 1;
      while (length < text.length && bytes[at + length] === text.charCodeAt(length)) length++;
      if (length < text.length) continue;
      this.position = at + length;
      return true;
    }
    return false;
  }

  /** @param what Names the value in an error: "a node number". */
  integer(what: string): number {
    this.atEnd();
    const { bytes } = this;
    let at = this.position;
    const isNegative = bytes[at] === MINUS;
    if (isNegative || bytes[at] === PLUS) at++;
    const first = at;
    let value = 0;
    for (let byte = bytes[at]; byte >= ZERO && byte <= NINE; byte = bytes[++at]) value = value * 10 + (byte - ZERO);
    if (at === first || this.isInWord(bytes[at]) || value > Number.MAX_SAFE_INTEGER) throw this.unexpected(what);
    this.position = at;
    return isNegative ? -value : value;
  }

  /** A number, correctly rounded: one product or quotient of two exact doubles is, and the rest go through a string. */
  real(what: string): number {
    this.atEnd();
    const { bytes } = this;
    let at = this.position;
    const sign = bytes[at] === MINUS ? -1 : 1;
    if (sign < 0 || bytes[at] === PLUS) at++;
    let [digits, significand, power] = [0, 0, 0];
    for (; bytes[at] >= ZERO && bytes[at] <= NINE; at++, digits++) significand = significand * 10 + (bytes[at] - ZERO);
    if (bytes[at] === POINT) {
      for (at++; bytes[at] >= ZERO && bytes[at] <= NINE; at++, digits++, power--) {
        significand = significand * 10 + (bytes[at] - ZERO);
      }
    }
    if ((bytes[at] | LOWER_CASE) === LETTER_E) {
      const exponentSign = bytes[++at] === MINUS ? -1 : 1;
      if (exponentSign < 0 || bytes[at] === PLUS) at++;
      const first = at;
      let exponent = 0;
      for (; bytes[at] >= ZERO && bytes[at] <= NINE; at++) exponent = exponent * 10 + (bytes[at] - ZERO);
      power = at === first ? NaN : power + exponentSign * exponent;
    }
    const isExact = significand <= Number.MAX_SAFE_INTEGER && Math.abs(power) < POWERS_OF_TEN.length;
    if (digits === 0 || this.isInWord(bytes[at]) || !isExact) return this.realFromWord(what);
    this.position = at;
    return sign * (power < 0 ? significand / POWERS_OF_TEN[-power] : significand * POWERS_OF_TEN[power]);
  }

  private isInWord(byte: number): boolean {
    return byte > SPACE && byte !== this.separator;
  }

  private realFromWord(what: string): number {
    const start = this.position;
    const word = this.word();
    if (NUMBER.test(word)) return Number(word.replace(/d/i, 'e'));
    this.position = start;
    throw this.unexpected(what);
  }
}
