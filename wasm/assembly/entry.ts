// The exports of a compiled law. The compiler is given the user's file as 'user-law'.
import { update } from 'user-law';
import { OWN, STRESS, recordBytes, visit } from './point';
import { arenaMark, rewindArena } from './tensor';

export const FORMAT: i32 = 1;

const TANGENT_BYTES: usize = 8 * 36;
const POINTS_PER_COLLECTION = 1024;

/** Tensors below this mark were made by the law's top level, and stay. */
const constants = arenaMark();
let records: usize = 0;
let uncollected = 0;

export function variableCount(): i32 {
  return i32((recordBytes() - OWN) / 8);
}

/** Makes room for `values` numbers, and returns their address. */
export function reserve(values: i32): usize {
  records = heap.alloc(8 * values);
  return records;
}

/** Advances `count` records of `size` numbers. Returns the first that ends with a non-finite number, or -1. */
export function run(count: i32, size: i32): i32 {
  const bytes: usize = 8 * size;
  const withTangent = bytes > recordBytes();
  for (let index = 0, record = records; index < count; index++, record += bytes) {
    if (withTangent) memory.fill(record + recordBytes(), 0, TANGENT_BYTES);
    rewindArena(constants);
    update(visit(record, withTangent));
    if (!isSound(record + STRESS, record + bytes)) return index;
  }
  // This runtime collects only on request, which is safe between calls of the law.
  uncollected += count;
  if (uncollected >= POINTS_PER_COLLECTION) {
    __collect();
    uncollected = 0;
  }
  return -1;
}

function isSound(start: usize, end: usize): bool {
  const sum = f64x2.add(f64x2.add(v128.load(start), v128.load(start, 16)), v128.load(start, 32));
  let rest = load<f64>(start, 48);
  for (let address = start + OWN - STRESS; address < end; address += 8) rest += load<f64>(address);
  return isFinite(f64x2.extract_lane(sum, 0) + f64x2.extract_lane(sum, 1) + rest);
}
