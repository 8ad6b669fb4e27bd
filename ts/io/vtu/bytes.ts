import { unzlibSync } from 'fflate';

/** Gives the next so many bytes of an array, or nothing if they are missing or damaged. */
export type ByteStream = (length: number) => Uint8Array | undefined;

const ALPHABET = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/';
const DIGITS = Int8Array.from({ length: 256 }, (_, byte) => ALPHABET.indexOf(String.fromCharCode(byte)));
const [PADDING, SPACE] = new TextEncoder().encode('= ');

export function rawStream(bytes: Uint8Array): ByteStream {
  let position = 0;
  return (length) => (position + length > bytes.length ? undefined : bytes.subarray(position, (position += length)));
}

/** Padding may come anywhere, since some writers encode the header of an array apart from its data. */
export function base64Stream(text: Uint8Array): ByteStream {
  const state = { at: 0, bits: 0, bitCount: 0 };
  return (length) => {
    let { at, bits, bitCount } = state;
    if (length > text.length - at) return undefined;
    const bytes = new Uint8Array(length);
    for (let filled = 0; filled < length;) {
      for (; bitCount === 0 && filled + 3 < length && at + 4 < text.length; at += 4) {
        const group =
          (DIGITS[text[at]] << 18) | (DIGITS[text[at + 1]] << 12) | (DIGITS[text[at + 2]] << 6) | DIGITS[text[at + 3]];
        if (group < 0) break;
        bytes[filled++] = group >> 16;
        bytes[filled++] = group >> 8;
        bytes[filled++] = group;
      }
      if (at === text.length) return undefined;
      const letter = text[at++];
      if (letter === PADDING) bitCount = 0;
      if (letter === PADDING || letter <= SPACE) continue;
      if (DIGITS[letter] < 0) return undefined;
      bits = (bits << 6) | DIGITS[letter];
      bitCount += 6;
      if (bitCount >= 8) bytes[filled++] = bits >> (bitCount -= 8);
    }
    Object.assign(state, { at, bits, bitCount });
    return bytes;
  };
}

/** The checksum of RFC 1950. The sums are reduced often enough to stay within 31 bits. */
function adler32(bytes: Uint8Array): number {
  let low = 1;
  let high = 0;
  for (let at = 0; at < bytes.length;) {
    for (const end = Math.min(at + 2048, bytes.length); at < end; at++) {
      low = (low + bytes[at]) | 0;
      high = (high + low) | 0;
    }
    low %= 65521;
    high %= 65521;
  }
  return high * 2 ** 16 + low;
}

/** Unpacks a zlib stream into exactly this room, and tells whether it was sound. fflate does not look at the checksum. */
export function inflateInto(packed: Uint8Array, out: Uint8Array): boolean {
  try {
    const checksum = new DataView(packed.buffer, packed.byteOffset, packed.length).getUint32(packed.length - 4);
    return unzlibSync(packed, { out }).length === out.length && adler32(out) === checksum;
  } catch {
    return false;
  }
}
