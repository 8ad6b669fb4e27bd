import type { InputError } from '../../model/errors.js';
import { showValue } from '../../model/wording.js';
import type { Scanner } from '../scanner.js';

export const [STAR, COMMA] = new TextEncoder().encode('*,');

const isDigit = (byte: number): boolean => byte >= 0x30 && byte <= 0x39;

/** A stretch of one file. */
export interface Span {
  scanner: Scanner;
  start: number;
  end: number;
}

/** Makes an error that names a line. It is kept for faults that show only later. */
export type Fault = (problem: string) => InputError;

/** Reads the data lines of a keyword, field by field. Comments and empty lines are passed. */
export class Rows {
  private span = 0;
  private scanner: Scanner;
  private lineStart = -1;
  /** Whether the last field that was read ended in a comma. */
  private isOpen = false;

  constructor(private readonly spans: readonly Span[]) {
    this.scanner = spans[0].scanner;
  }

  /** Moves to the next line, and tells whether there is one. Fields left unread on this one are an error. */
  next(): boolean {
    if (this.span === this.spans.length) return false;
    if (this.lineStart < 0) this.scanner.position = this.spans[0].start;
    else if (this.hasMore()) throw this.fault(`${showValue(this.text())} is one value too many. Remove it.`);
    for (;;) {
      const { scanner, end } = this.spans[this.span];
      if (scanner.atEnd() || scanner.position >= end) {
        if (++this.span === this.spans.length) return false;
        this.spans[this.span].scanner.position = this.spans[this.span].start;
      } else if (scanner.bytes[scanner.position] === STAR) {
        scanner.restOfLine();
      } else {
        this.scanner = scanner;
        this.lineStart = scanner.position;
        return true;
      }
    }
  }

  /** Whether the line has another value. If it has only commas left, they are passed. */
  hasMore(): boolean {
    const { scanner } = this;
    const start = scanner.position;
    for (; !scanner.atLineEnd(); scanner.position++) {
      if (scanner.bytes[scanner.position] === COMMA) continue;
      scanner.position = start;
      return true;
    }
    return false;
  }

  get endsInComma(): boolean {
    return this.isOpen;
  }

  /** Whether the next field starts as a number does. */
  atDigit(): boolean {
    const { scanner } = this;
    return !scanner.atLineEnd() && isDigit(scanner.bytes[scanner.position]);
  }

  /** @param absent The value of an empty field, if it may be empty. */
  integer(what: string, absent?: number): number {
    const value = this.isEmpty() ? (absent ?? this.missing(what)) : this.scanner.integer(what);
    this.endField();
    return value;
  }

  real(what: string, absent?: number): number {
    const value = this.isEmpty() ? (absent ?? this.missing(what)) : this.scanner.real(what);
    if (!Number.isFinite(value)) throw this.fault(`${what} is too large. Correct it.`);
    this.endField();
    return value;
  }

  /** The numbers that are left on the line. An empty field is zero. */
  reals(what: string): number[] {
    const values: number[] = [];
    while (this.hasMore()) values.push(this.real(what, 0));
    return values;
  }

  /** The next field, without blanks around it and without quotes. */
  text(): string {
    const { scanner } = this;
    const start = scanner.position;
    let end = start;
    while (!this.isEmpty()) end = ++scanner.position;
    this.endField();
    return scanner.text(start, end).replaceAll('"', '');
  }

  /** A name may start with a digit too. */
  numberOrName(): number | string {
    if (!this.atDigit()) return this.text();
    const { bytes, position } = this.scanner;
    let end = position;
    while (isDigit(bytes[end])) end++;
    return bytes[end] > 0x20 && bytes[end] !== COMMA ? this.text() : this.integer('a number');
  }

  /** The current line, for a later error. */
  mark(): Fault {
    const { scanner, lineStart } = this;
    return (problem) => scanner.fault(problem, lineStart < 0 ? this.spans[0].start - 1 : lineStart);
  }

  fault(problem: string): InputError {
    return this.mark()(problem);
  }

  private isEmpty(): boolean {
    const { scanner } = this;
    return scanner.atLineEnd() || scanner.bytes[scanner.position] === COMMA;
  }

  private missing(what: string): never {
    throw this.fault(`${what} is missing. Add it.`);
  }

  private endField(): void {
    const { scanner } = this;
    if (!this.isEmpty()) throw scanner.unexpected('a comma');
    this.isOpen = scanner.bytes[scanner.position] === COMMA;
    if (this.isOpen) scanner.position++;
  }
}
