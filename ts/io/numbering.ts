/** A table may have this many places for each number before a search takes its place. */
const SPARSEST = 8;

/** Finds the index of a node or an element by the whole number that a file gives it, however sparse those are. */
export class Numbering {
  /** A number that is given twice, if there is one. */
  readonly repeated: number | undefined;
  private readonly lowest: number;
  private readonly sorted: Float64Array | undefined;
  private readonly indices: Int32Array;

  constructor(numbers: Float64Array) {
    let [lowest, highest] = numbers.length > 0 ? [numbers[0], numbers[0]] : [0, 0];
    for (let index = 1; index < numbers.length; index++) {
      lowest = Math.min(lowest, numbers[index]);
      highest = Math.max(highest, numbers[index]);
    }
    this.lowest = lowest;
    this.sorted = highest - lowest > SPARSEST * numbers.length ? numbers.toSorted() : undefined;
    this.indices = new Int32Array(this.sorted ? numbers.length : highest - lowest + 1).fill(-1);
    for (let index = 0; index < numbers.length; index++) {
      const place = this.placeOf(numbers[index]);
      if (this.indices[place] >= 0) this.repeated ??= numbers[index];
      this.indices[place] = index;
    }
  }

  /** -1 for a number that is not there. */
  indexOf(number: number): number {
    const place = this.placeOf(number);
    return place >= 0 && place < this.indices.length ? this.indices[place] : -1;
  }

  private placeOf(number: number): number {
    const { sorted } = this;
    if (!sorted) return number - this.lowest;
    let low = 0;
    for (let high = sorted.length; high - low > 1;) {
      const middle = (low + high) >>> 1;
      if (sorted[middle] <= number) low = middle;
      else high = middle;
    }
    return sorted[low] === number ? low : -1;
  }
}
