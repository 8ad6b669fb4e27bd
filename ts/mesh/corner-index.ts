/**
 * Finds cells or faces by their corners, in whatever order those are listed. Entries are chained by their lowest
 * corner, so a search passes only a few neighbours and needs neither hashing nor strings.
 */
export class CornerIndex {
  /** The number of distinct corners in the last search: fewer than given if the cell is collapsed. */
  distinctCorners = 0;
  private size = 0;
  private readonly heads: Int32Array;
  private readonly next: Int32Array;
  private readonly labels: Int32Array;
  private readonly keys: Int32Array;
  private readonly key: Int32Array;

  /** @param width The most corners of any entry. */
  constructor(
    nodeCount: number,
    capacity: number,
    private readonly width: number,
  ) {
    this.heads = new Int32Array(nodeCount).fill(-1);
    this.next = new Int32Array(capacity);
    this.labels = new Int32Array(capacity);
    this.keys = new Int32Array(capacity * width);
    this.key = new Int32Array(width);
  }

  /** The label of the entry whose corners are the `count` nodes from `start`, or -1. */
  find(nodes: ArrayLike<number>, start: number, count: number): number {
    const { key, keys, width } = this;
    this.sortKey(nodes, start, count);
    for (let entry = this.heads[key[0]]; entry >= 0; entry = this.next[entry]) {
      let corner = 1;
      while (corner < width && keys[entry * width + corner] === key[corner]) corner++;
      if (corner === width) return this.labels[entry];
    }
    return -1;
  }

  /** As `find`, but an entry that is new is added with this label, which is then returned. */
  add(nodes: ArrayLike<number>, start: number, count: number, label: number): number {
    const found = this.find(nodes, start, count);
    if (found >= 0) return found;
    const { key, width } = this;
    const entry = this.size++;
    for (let corner = 0; corner < width; corner++) this.keys[entry * width + corner] = key[corner];
    this.labels[entry] = label;
    this.next[entry] = this.heads[key[0]];
    this.heads[key[0]] = entry;
    return label;
  }

  private sortKey(nodes: ArrayLike<number>, start: number, count: number): void {
    const { key } = this;
    let length = 0;
    for (let corner = 0; corner < count; corner++) {
      const node = nodes[start + corner];
      let place = length;
      while (place > 0 && key[place - 1] > node) place--;
      if (place > 0 && key[place - 1] === node) continue;
      for (let moved = length++; moved > place; moved--) key[moved] = key[moved - 1];
      key[place] = node;
    }
    this.distinctCorners = length;
    while (length < this.width) key[length++] = -1;
  }
}
