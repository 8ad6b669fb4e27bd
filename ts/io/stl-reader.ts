import { buildSurface } from '../mesh/build-surface.js';
import type { TriangleSurface } from '../mesh/surface.js';
import { InputError } from '../model/errors.js';
import type { InputFile } from './files.js';
import { GrowingList } from './growing-list.js';
import { Scanner } from './scanner.js';
import { isUtf16 } from './text.js';

/** Eighty bytes of any text, then the number of facets. */
const HEADER_BYTES = 84;
/** A normal and three vertices in single precision, then two spare bytes. */
const FACET_BYTES = 50;

/** A binary file may start with "solid" too, but its count and its numbers bring zero bytes that text never has. */
function isText(bytes: Uint8Array): boolean {
  if (bytes.length < HEADER_BYTES) return true;
  if (HEADER_BYTES + FACET_BYTES * viewOf(bytes).getUint32(80, true) === bytes.length) return false;
  return isUtf16(bytes) || !bytes.subarray(80, HEADER_BYTES + FACET_BYTES).includes(0);
}

function viewOf({ buffer, byteOffset, length }: Uint8Array): DataView {
  return new DataView(buffer, byteOffset, length);
}

function readBinary({ path, bytes }: InputFile): Float64Array {
  const view = viewOf(bytes);
  const room = (bytes.length - HEADER_BYTES) / FACET_BYTES;
  // A program that writes to a stream cannot go back to fill in the count.
  const count = view.getUint32(80, true) || (Number.isInteger(room) ? room : 0);
  const rest = bytes.subarray(HEADER_BYTES + FACET_BYTES * count);
  if (count > room || (rest.length >= FACET_BYTES && rest.some((byte) => byte !== 0))) {
    throw new InputError(
      path,
      `as a binary STL file it declares ${count} facets, but has the length of ${Math.floor(room)}. ` +
        'It is cut short, damaged or not STL: export it again.',
    );
  }
  const corners = new Float64Array(9 * count);
  for (let facet = 0; facet < count; facet++) {
    const start = HEADER_BYTES + FACET_BYTES * facet + 12;
    for (let entry = 0; entry < 9; entry++) corners[9 * facet + entry] = view.getFloat32(start + 4 * entry, true);
  }
  return corners;
}

function readFacet(scanner: Scanner, corners: GrowingList<Float64Array>): void {
  // The normal is not used, and for a sliver may be any spelling of NaN.
  if (scanner.accept('normal')) for (let axis = 0; axis < 3; axis++) scanner.skipWord();
  scanner.expect('outer');
  scanner.expect('loop');
  for (let corner = 0; corner < 3; corner++) {
    scanner.expect('vertex');
    for (let axis = 0; axis < 3; axis++) corners.push(scanner.real('a coordinate'));
  }
  scanner.expect('endloop');
  scanner.expect('endfacet');
}

function readText(file: InputFile): Float64Array {
  const scanner = new Scanner(file);
  const corners = new GrowingList(Float64Array);
  do {
    if (!scanner.accept('solid')) throw scanner.unexpected('"solid", with which an STL surface starts');
    scanner.restOfLine();
    while (scanner.accept('facet')) readFacet(scanner, corners);
    if (scanner.accept('end')) scanner.expect('solid');
    else if (!scanner.accept('endsolid')) throw scanner.unexpected('facet or endsolid');
    scanner.restOfLine();
  } while (!scanner.atEnd());
  return corners.values();
}

/** Reads an STL file, ASCII or binary. The order of a facet's vertices gives its outside; its normal is ignored. */
export function readStl(file: InputFile): TriangleSurface {
  return buildSurface(isText(file.bytes) ? readText(file) : readBinary(file), file.path, file.warn);
}
