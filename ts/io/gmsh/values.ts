import { InputError } from '../../model/errors.js';
import type { Scanner } from '../scanner.js';

/** The values of a section, alike for text and binary files. `what` names one in an error: "a node number". */
export interface Values {
  /** The format's `int`. */
  integer(what: string): number;
  /** The format's `size_t`. */
  size(what: string): number;
  real(what: string): number;
  /** In text, a node or an element must end with its line: otherwise it has a value too few or too many. */
  endRecord(noun: string, number: number): void;
  /** Refuses a count of records, of this many values each, that the rest of the file cannot hold. */
  checkCount(count: number, width: number, plural: string): number;
  fault(problem: string): InputError;
}

function checkRoom(values: Values, scanner: Scanner, count: number, leastBytes: number, plural: string): number {
  const left = scanner.bytes.length - scanner.position;
  if (count >= 0 && count * leastBytes <= left) return count;
  throw values.fault(
    `${count} ${plural} are declared, but only ${left} bytes follow. The file is cut short or damaged: save it again.`,
  );
}

export class TextValues implements Values {
  constructor(private readonly scanner: Scanner) {}

  integer(what: string): number {
    return this.scanner.integer(what);
  }

  size(what: string): number {
    return this.scanner.integer(what);
  }

  real(what: string): number {
    return this.scanner.real(what);
  }

  endRecord(noun: string, number: number): void {
    if (this.scanner.atLineEnd()) return;
    throw this.fault(`${noun} ${number} has too many or too few values. Correct it, or save the file again.`);
  }

  checkCount(count: number, width: number, plural: string): number {
    return checkRoom(this, this.scanner, count, 2 * width, plural);
  }

  fault(problem: string): InputError {
    return this.scanner.fault(problem);
  }
}

export class BinaryValues implements Values {
  private readonly view: DataView;
  private isLittleEndian = true;

  /** Starts at the integer 1 by which a file shows its byte order. */
  constructor(
    private readonly scanner: Scanner,
    private readonly path: string,
    private readonly sizeBytes: number,
  ) {
    const { buffer, byteOffset, length } = scanner.bytes;
    this.view = new DataView(buffer, byteOffset, length);
    const one = this.integer('the byte order');
    if (one !== 1 && one !== 1 << 24) throw this.fault('the mark of the byte order is damaged. Save the file again.');
    this.isLittleEndian = one === 1;
  }

  integer(what: string): number {
    return this.view.getInt32(this.advance(4, what), this.isLittleEndian);
  }

  size(what: string): number {
    const { view, isLittleEndian, sizeBytes } = this;
    const at = this.advance(sizeBytes, what);
    if (sizeBytes === 4) return view.getUint32(at, isLittleEndian);
    const low = view.getUint32(isLittleEndian ? at : at + 4, isLittleEndian);
    const high = view.getUint32(isLittleEndian ? at + 4 : at, isLittleEndian);
    if (high >= 2 ** 21) throw this.fault(`${what} is beyond all reason. The file is damaged: save it again.`);
    return high === 0 ? low : high * 2 ** 32 + low;
  }

  real(what: string): number {
    return this.view.getFloat64(this.advance(8, what), this.isLittleEndian);
  }

  endRecord(): void {}

  checkCount(count: number, width: number, plural: string): number {
    return checkRoom(this, this.scanner, count, 4 * width, plural);
  }

  fault(problem: string): InputError {
    return new InputError(`${this.path}, byte ${this.scanner.position}`, problem);
  }

  private advance(length: number, what: string): number {
    const { position, bytes } = this.scanner;
    if (position + length > bytes.length) {
      throw this.fault(`expected ${what}, but the file ends. It is cut short: save it again.`);
    }
    this.scanner.position += length;
    return position;
  }
}
