/** Numbers triples of integers from 0, in the order in which they first come. A hash table, so fans cost no more. */
export class TripleIndex {
  size = 0;
  private readonly slots: Int32Array;
  private readonly keys: Int32Array;

  constructor(capacity: number) {
    this.slots = new Int32Array(2 ** Math.ceil(Math.log2(1.5 * capacity + 2))).fill(-1);
    this.keys = new Int32Array(3 * capacity);
  }

  /** The number of a triple, or -1. */
  find(first: number, second: number, third: number): number {
    return this.slots[this.slotOf(first, second, third)];
  }

  /** The number of a triple, which is added if it is new. */
  add(first: number, second: number, third: number): number {
    const slot = this.slotOf(first, second, third);
    if (this.slots[slot] >= 0) return this.slots[slot];
    this.keys[3 * this.size] = first;
    this.keys[3 * this.size + 1] = second;
    this.keys[3 * this.size + 2] = third;
    this.slots[slot] = this.size;
    return this.size++;
  }

  private slotOf(first: number, second: number, third: number): number {
    const { slots, keys } = this;
    const mask = slots.length - 1;
    for (let slot = mix(mix(mix(first) + second) + third) & mask; ; slot = (slot + 1) & mask) {
      const at = 3 * slots[slot];
      if (at < 0 || (keys[at] === first && keys[at + 1] === second && keys[at + 2] === third)) return slot;
    }
  }
}

/** Multiplies by 2³² over the golden ratio, and folds the well-mixed high bits down. */
function mix(value: number): number {
  const product = Math.imul(value, 0x9e3779b9);
  return product ^ (product >>> 15);
}
