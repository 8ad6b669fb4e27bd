import type { InputError } from '../../model/errors.js';
import { showValue, suggest } from '../../model/wording.js';
import type { InputFile } from '../files.js';
import { MOST_UNPACKED_BYTES } from '../limits.js';
import { Scanner } from '../scanner.js';
import { base64Stream, inflateInto, rawStream, type ByteStream } from './bytes.js';
import { childrenOf, SAVE_AGAIN, type Tag } from './xml.js';

interface ValueType {
  width: number;
  /** From bytes in little-endian order. */
  view(buffer: ArrayBuffer): ArrayLike<number>;
}

/** Exact up to 2^53, which no index or number of a mesh passes. */
function fromWords(buffer: ArrayBuffer, high: Int32Array | Uint32Array): Float64Array {
  const [low, values] = [new Uint32Array(buffer), new Float64Array(buffer)];
  for (let index = 0; index < values.length; index++) values[index] = high[2 * index + 1] * 2 ** 32 + low[2 * index];
  return values;
}

const TYPES = new Map<string, ValueType>([
  ['Int8', { width: 1, view: (buffer) => new Int8Array(buffer) }],
  ['UInt8', { width: 1, view: (buffer) => new Uint8Array(buffer) }],
  ['Int16', { width: 2, view: (buffer) => new Int16Array(buffer) }],
  ['UInt16', { width: 2, view: (buffer) => new Uint16Array(buffer) }],
  ['Int32', { width: 4, view: (buffer) => new Int32Array(buffer) }],
  ['UInt32', { width: 4, view: (buffer) => new Uint32Array(buffer) }],
  ['Int64', { width: 8, view: (buffer) => fromWords(buffer, new Int32Array(buffer)) }],
  ['UInt64', { width: 8, view: (buffer) => fromWords(buffer, new Uint32Array(buffer)) }],
  ['Float32', { width: 4, view: (buffer) => new Float32Array(buffer) }],
  ['Float64', { width: 8, view: (buffer) => new Float64Array(buffer) }],
]);

const ZLIB = 'vtkZLibDataCompressor';
/** Deflate cannot pack tighter. */
const GREATEST_RATIO = 1032;

export const holdsIntegers = (array: Tag): boolean => /^U?Int\d+$/.test(array.attributes.get('type') ?? '');

/** Decodes the data arrays of one file, in whichever way each is stored. */
export class Arrays {
  private unpackedBytes = 0;
  private readonly appended: Tag | undefined;

  /** @param root The VTKFile tag. */
  constructor(
    private readonly file: InputFile,
    private readonly scanner: Scanner,
    private readonly root: Tag,
  ) {
    [this.appended] = childrenOf(root, 'AppendedData');
  }

  fault(tag: Tag, problem: string): InputError {
    const name = tag.attributes.get('Name');
    return this.scanner.fault(name === undefined ? problem : `array ${showValue(name)}: ${problem}`, tag.position);
  }

  /** An attribute that is a whole number. */
  count(tag: Tag, name: string, fallback?: string): number {
    const text = tag.attributes.get(name) ?? fallback;
    if (text !== undefined && /^\d{1,15}$/.test(text)) return Number(text);
    throw this.fault(tag, `expected a whole number for ${name}, but got ${showValue(text)}. Correct it.`);
  }

  /** The values of an array, of which there must be exactly so many. */
  read(array: Tag, count: number): ArrayLike<number> {
    const type = TYPES.get(this.choice(array, 'type', [...TYPES.keys()]));
    if (!type || count === 0) return [];
    const format = this.choice(array, 'format', ['ascii', 'binary', 'appended'], 'ascii');
    if (format === 'ascii') return this.readText(array, count);
    const stream = format === 'binary' ? this.inlineStream(array) : this.appendedStream(array);
    const length = count * type.width;
    const bytes = this.root.attributes.get('compressor')
      ? this.unpack(array, stream, length)
      : this.copy(array, stream, length);
    return type.view(this.inOrder(bytes, type.width));
  }

  private choice(tag: Tag, name: string, known: string[], fallback = ''): string {
    const given = tag.attributes.get(name) ?? fallback;
    const found = known.find((word) => word.toLowerCase() === given.toLowerCase());
    if (found) return found;
    throw this.fault(tag, `${name} is ${showValue(given)}, which is not read. ${suggest(given, known)}`);
  }

  reserve(array: Tag, length: number): Uint8Array<ArrayBuffer> {
    this.charge(array, length);
    return new Uint8Array(length);
  }

  /** Arrays may be compressed or share their bytes, so the size of the file does not bound theirs. */
  private charge(array: Tag, length: number): void {
    this.unpackedBytes += length;
    if (this.unpackedBytes <= MOST_UNPACKED_BYTES) return;
    const most = MOST_UNPACKED_BYTES / 2 ** 20;
    throw this.fault(array, `the mesh unpacks to more than ${most} MiB. Use a coarser one, or save fewer arrays.`);
  }

  private miscount(array: Tag, expected: number, found: number | string, unit: string): InputError {
    return this.fault(array, `the piece calls for ${expected} ${unit}, but there are ${found}. ${SAVE_AGAIN}`);
  }

  private readText(array: Tag, count: number): Float64Array {
    const room = array.texts.reduce((sum, [start, end]) => sum + end - start + 1, 0);
    if (2 * count > room) throw this.miscount(array, count, 'fewer', 'values');
    const values = new Float64Array(this.reserve(array, 8 * count).buffer);
    const isWhole = holdsIntegers(array);
    let found = 0;
    for (const [start, end] of array.texts) {
      const scanner = new Scanner({ ...this.file, bytes: this.scanner.bytes.subarray(0, end) });
      scanner.position = start;
      while (found < count && !scanner.atEnd()) {
        values[found++] = isWhole ? scanner.integer('a whole number') : scanner.real('a number');
      }
      for (; !scanner.atEnd(); found++) scanner.skipWord();
    }
    if (found !== count) throw this.miscount(array, count, found, 'values');
    return values;
  }

  private inlineStream({ texts }: Tag): ByteStream {
    return base64Stream(this.scanner.bytes.subarray(...(texts.at(0) ?? [0, 0])));
  }

  private appendedStream(array: Tag): ByteStream {
    const { appended, scanner } = this;
    if (!appended?.texts.length) throw this.fault(array, `its appended data is missing. ${SAVE_AGAIN}`);
    const bytes = scanner.bytes.subarray(appended.texts[0][0] + this.count(array, 'offset'));
    return this.choice(appended, 'encoding', ['raw', 'base64']) === 'raw' ? rawStream(bytes) : base64Stream(bytes);
  }

  private take(array: Tag, stream: ByteStream, length: number): Uint8Array {
    const bytes = stream(length);
    if (bytes) return bytes;
    throw this.fault(array, `its data ends early, or is not in the encoding declared. ${SAVE_AGAIN}`);
  }

  private inOrder(bytes: Uint8Array<ArrayBuffer>, width: number): ArrayBuffer {
    if (this.choice(this.root, 'byte_order', ['LittleEndian', 'BigEndian'], 'LittleEndian') === 'BigEndian') {
      for (let start = 0; start < bytes.length; start += width) bytes.subarray(start, start + width).reverse();
    }
    return bytes.buffer;
  }

  private header(array: Tag, stream: ByteStream, count: number): number[] {
    const width = this.choice(this.root, 'header_type', ['UInt32', 'UInt64'], 'UInt32') === 'UInt32' ? 4 : 8;
    const buffer = this.inOrder(new Uint8Array(this.take(array, stream, count * width)), width);
    return Array.from(width === 4 ? new Uint32Array(buffer) : fromWords(buffer, new Uint32Array(buffer)));
  }

  private copy(array: Tag, stream: ByteStream, length: number): Uint8Array<ArrayBuffer> {
    const [declared] = this.header(array, stream, 1);
    if (declared !== length) throw this.miscount(array, length, declared, 'bytes');
    const given = this.take(array, stream, length);
    this.charge(array, length);
    // Values are converted in place, so those that still lie in the file are copied.
    return given.buffer === this.scanner.bytes.buffer ? new Uint8Array(given) : (given as Uint8Array<ArrayBuffer>);
  }

  private unpack(array: Tag, stream: ByteStream, length: number): Uint8Array<ArrayBuffer> {
    const compressor = this.root.attributes.get('compressor');
    if (compressor !== ZLIB) {
      throw this.fault(this.root, `${showValue(compressor)} is not read. Save the file with zlib, or uncompressed.`);
    }
    // A last block that is full may be declared as 0.
    const [blockCount, blockSize, lastSize] = this.header(array, stream, 3);
    const declared = (blockCount - 1) * blockSize + (lastSize || blockSize);
    if (declared !== length || blockCount === 0 || lastSize > blockSize) {
      throw this.miscount(array, length, declared, 'bytes');
    }
    const blocks = this.header(array, stream, blockCount).map((size) => this.take(array, stream, size));
    const room = GREATEST_RATIO * blocks.reduce((sum, block) => sum + block.length, 0);
    if (length > room) throw this.miscount(array, length, 'fewer', 'bytes');
    const bytes = this.reserve(array, length);
    for (const [index, block] of blocks.entries()) {
      if (inflateInto(block, bytes.subarray(index * blockSize, (index + 1) * blockSize))) continue;
      throw this.fault(array, `block ${index + 1} of its compressed data does not unpack. ${SAVE_AGAIN}`);
    }
    return bytes;
  }
}
