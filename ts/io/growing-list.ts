/** A typed array that grows as it is filled, so that memory follows what a file holds and not what it declares. */
export class GrowingList<Values extends Int32Array | Float64Array> {
  length = 0;
  private buffer: Values;

  constructor(private readonly Type: new (length: number) => Values) {
    this.buffer = new Type(64);
  }

  /** Makes room for this many more at once. */
  reserve(count: number): void {
    if (this.length + count <= this.buffer.length) return;
    const larger = new this.Type(Math.max(this.length + count, 2 * this.buffer.length));
    larger.set(this.values());
    this.buffer = larger;
  }

  push(value: number): void {
    if (this.length === this.buffer.length) this.reserve(1);
    this.buffer[this.length++] = value;
  }

  /** Lengthens the list, and gives the array in which to write the new values. It holds until the next change. */
  extend(count: number): Values {
    this.reserve(count);
    this.length += count;
    return this.buffer;
  }

  /** A view, which holds until the next change. */
  values(): Values {
    return this.buffer.subarray(0, this.length) as Values;
  }
}
