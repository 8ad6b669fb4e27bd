// The container of a saved result. All numbers are little-endian.
//
//   file:    "LATINRES", version (u32), records
//   record:  packed size (u32), unpacked size (u32), a zlib stream of the payload
//   payload: size of the JSON (u32), the JSON, the bytes of its arrays in the order in which it names them
//
// In the JSON a typed array is { "$array": type, "length": n } and a Map is { "$map": entries }. The bytes of an array
// are grouped by their place in a number, all the first ones first, which compresses far better.
import { unzlibSync } from 'fflate';
import { isObject } from '../../model/document.js';
import { MOST_UNPACKED_BYTES } from '../limits.js';
import type { Deflate } from '../vtk-xml.js';

export const FORMAT_VERSION = 1;
const MAGIC = 'LATINRES';
const HEADER_BYTES = MAGIC.length + 4;
/** Deflate cannot expand by more than this. */
const MOST_EXPANSION = 1032;

const ARRAYS = { Float64Array, Float32Array, Int32Array, Uint8Array };
type Numbers = InstanceType<(typeof ARRAYS)[keyof typeof ARRAYS]>;

const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
const bytesOf = (array: Numbers): Uint8Array => new Uint8Array(array.buffer, array.byteOffset, array.byteLength);

function transpose(source: Uint8Array, target: Uint8Array, rows: number, columns: number): void {
  if (rows < columns) {
    for (let row = 0, from = 0; row < rows; row++)
      for (let to = row; to < target.length; to += rows) target[to] = source[from++];
  } else {
    for (let column = 0, to = 0; column < columns; column++)
      for (let from = column; from < source.length; from += columns) target[to++] = source[from];
  }
}

export function fileHeader(): Uint8Array {
  const header = new TextEncoder().encode(MAGIC.padEnd(HEADER_BYTES));
  viewOf(header).setUint32(MAGIC.length, FORMAT_VERSION, true);
  return header;
}

/** The version of a saved result; nothing if the bytes are not one. */
export function versionOf(bytes: Uint8Array): number | undefined {
  const marked = bytes.length >= HEADER_BYTES && new TextDecoder().decode(bytes.subarray(0, MAGIC.length)) === MAGIC;
  return marked ? viewOf(bytes).getUint32(MAGIC.length, true) : undefined;
}

export function packRecord(value: unknown, deflate: Deflate): Uint8Array[] {
  const arrays: Numbers[] = [];
  const text = JSON.stringify(value, (_, entry: unknown) => {
    if (entry instanceof Map) return { $map: [...entry] };
    if (!ArrayBuffer.isView(entry)) return entry;
    arrays.push(entry as Numbers);
    return { $array: entry.constructor.name, length: (entry as Numbers).length };
  });
  const json = new TextEncoder().encode(text);
  const payload = new Uint8Array(arrays.reduce((size, { byteLength }) => size + byteLength, 4 + json.length));
  viewOf(payload).setUint32(0, json.length, true);
  payload.set(json, 4);
  let offset = 4 + json.length;
  for (const array of arrays)
    transpose(
      bytesOf(array),
      payload.subarray(offset, (offset += array.byteLength)),
      array.length,
      array.BYTES_PER_ELEMENT,
    );
  const packed = deflate(payload);
  return [new Uint8Array(Uint32Array.of(packed.length, payload.length).buffer), packed];
}

/** fflate skips the stream's checksum, and a flipped bit must not pass for a result. */
function adler32(bytes: Uint8Array): number {
  let [low, high] = [1, 0];
  for (let start = 0; start < bytes.length; start += 2048) {
    for (let index = start, end = Math.min(start + 2048, bytes.length); index < end; index++)
      high += low += bytes[index];
    [low, high] = [low % 65521, high % 65521];
  }
  return high * 65536 + low;
}

function unpackRecord(packed: Uint8Array, size: number): unknown {
  const payload = unzlibSync(packed, { out: new Uint8Array(size) });
  if (adler32(payload) !== viewOf(packed).getUint32(packed.length - 4)) throw new RangeError('its checksum is wrong');
  let offset = 4 + viewOf(payload).getUint32(0, true);
  return JSON.parse(new TextDecoder().decode(payload.subarray(4, offset)), (_, entry: unknown) => {
    if (!isObject(entry)) return entry;
    // Users name probes and tools freely, but their values are never a string, nor a list of lists.
    if (Array.isArray(entry.$map) && entry.$map.every(Array.isArray) && Object.keys(entry).length === 1)
      return new Map(entry.$map as [unknown, unknown][]);
    if (typeof entry.$array !== 'string' || typeof entry.length !== 'number') return entry;
    const Type = ARRAYS[entry.$array as keyof typeof ARRAYS];
    if (!(entry.length * Type.BYTES_PER_ELEMENT <= payload.length - offset))
      throw new RangeError('an array is cut short');
    const array = new Type(entry.length);
    transpose(
      payload.subarray(offset, (offset += array.byteLength)),
      bytesOf(array),
      array.BYTES_PER_ELEMENT,
      array.length,
    );
    return array;
  });
}

/** @throws An error of any kind, if the file is damaged. */
export function* unpackRecords(bytes: Uint8Array): Generator<unknown> {
  for (let offset = HEADER_BYTES; offset < bytes.length;) {
    if (offset + 8 > bytes.length) throw new RangeError('it is cut short');
    const [packed, size] = [0, 4].map((place) => viewOf(bytes).getUint32(offset + place, true));
    offset += 8;
    if (offset + packed > bytes.length) throw new RangeError('it is cut short');
    if (size > Math.min(MOST_EXPANSION * packed, MOST_UNPACKED_BYTES))
      throw new RangeError('a record overstates its size');
    yield unpackRecord(bytes.subarray(offset, (offset += packed)), size);
  }
}
