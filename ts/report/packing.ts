/**
 * A list of numbers, rounded to even steps and written in a text that all lists share. Each character is a digit of six
 * bits, from "?" to "~", so the text can stand in HTML as it is and the page decodes only what it shows.
 */
export interface Packed {
  start: number;
  count: number;
  /** Characters per number; none if the numbers are all the same. */
  digits: 0 | 2 | 4;
  least: number;
  step: number;
}

/** `colour` keeps a part in 4000 of the range, `shape` a part in 16 million, and `whole` keeps indices exactly. */
export type Precision = 'colour' | 'shape' | 'whole';

/** Entry `offset` of every `stride`, in the given rows. */
interface Column {
  rows: Int32Array;
  stride: number;
  offset: number;
}

const ZERO = 63;

/** The highest code stands for a number that is not finite. */
const missingCode = (digits: number): number => (1 << (6 * digits)) - 1;

/** The range of the finite numbers of a list, and whether all are finite. */
interface Extent {
  lowest: number;
  most: number;
  finite: boolean;
}

function gather(values: Float64Array, { rows, stride, offset }: Column, into: Float64Array): Extent {
  let lowest = Infinity;
  let most = -Infinity;
  let finite = true;
  for (let index = 0; index < rows.length; index++) {
    const value = values[rows[index] * stride + offset];
    into[index] = value;
    if (!Number.isFinite(value)) finite = false;
    else {
      if (value < lowest) lowest = value;
      if (value > most) most = value;
    }
  }
  return { lowest, most, finite };
}

/** Two digits as one little-endian word. */
const pairOf = (code: number): number => ZERO * 0x101 + (code & 63) + ((code & 0xfc0) << 2);

function write(values: Float64Array, { start, count, digits, least, step }: Packed, text: DataView): void {
  const missing = missingCode(digits);
  const scale = 1 / step;
  for (let index = 0; index < count; index++) {
    const steps = (values[index] - least) * scale + 0.5;
    const code = steps >= 0 && steps < missing ? steps | 0 : missing;
    if (digits === 2) text.setUint16(start + 2 * index, pairOf(code), true);
    else text.setUint32(start + 4 * index, pairOf(code) | (pairOf(code >> 12) << 16), true);
  }
}

export function firstIndices(count: number): Int32Array {
  const indices = new Int32Array(count);
  for (let index = 0; index < count; index++) indices[index] = index;
  return indices;
}

export class Packer {
  private bytes = new Uint8Array(1 << 21);
  private length = 0;
  private table = new Float64Array(0);
  private scratch = new Float64Array(0);

  add(values: ArrayLike<number>, precision: Precision): Packed {
    return this.addColumns(values, precision, firstIndices(values.length), 1)[0];
  }

  /** Some rows of a table that has `stride` numbers in each, column by column. */
  addColumns(values: ArrayLike<number>, precision: Precision, rows: Int32Array, stride: number): Packed[] {
    // Loops that meet one type of array only are compiled once, which is much of a small report's time.
    if (this.table.length < values.length) this.table = new Float64Array(values.length);
    this.table.set(values);
    return Array.from({ length: stride }, (_, offset) => this.addColumn(precision, { rows, stride, offset }));
  }

  private addColumn(precision: Precision, column: Column): Packed {
    const count = column.rows.length;
    if (this.scratch.length < count) this.scratch = new Float64Array(count);
    const { lowest, most, finite } = gather(this.table, column, this.scratch);
    const least = lowest <= most ? lowest : 0;
    if (lowest === most && finite) {
      return { start: 0, count, digits: 0, least, step: 0 };
    }
    const digits = precision === 'colour' || (precision === 'whole' && most - least < missingCode(2)) ? 2 : 4;
    const step = precision === 'whole' || !(most > least) ? 1 : (most - least) / (missingCode(digits) - 1);
    const packed: Packed = { start: this.length, count, digits, least, step };
    this.length += count * digits;
    if (this.length > this.bytes.length) {
      const larger = new Uint8Array(2 * this.length);
      larger.set(this.bytes);
      this.bytes = larger;
    }
    write(this.scratch, packed, new DataView(this.bytes.buffer));
    return packed;
  }

  text(): Uint8Array {
    return this.bytes.subarray(0, this.length);
  }
}

export function unpack(text: Uint8Array, { start, count, digits, least, step }: Packed): Float64Array {
  const values = new Float64Array(count);
  if (digits === 0) return values.fill(least);
  const missing = missingCode(digits);
  for (let index = 0, at = start; index < count; index++) {
    let code = 0;
    for (let digit = 0; digit < digits; digit++) code |= (text[at++] - ZERO) << (6 * digit);
    values[index] = code === missing ? NaN : least + step * code;
  }
  return values;
}
