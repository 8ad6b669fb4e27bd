/** Indices gathered into groups by joining them in pairs. The lowest index of a group leads it. */
export class Partition {
  private readonly parents: Int32Array;

  constructor(count: number) {
    this.parents = new Int32Array(count);
    for (let index = 0; index < count; index++) this.parents[index] = index;
  }

  leaderOf(start: number): number {
    const { parents } = this;
    let index = start;
    while (parents[index] !== index) {
      parents[index] = parents[parents[index]];
      index = parents[index];
    }
    return index;
  }

  join(first: number, second: number): void {
    const one = this.leaderOf(first);
    const other = this.leaderOf(second);
    this.parents[Math.max(one, other)] = Math.min(one, other);
  }
}
