/** An entry is the next in its chain, its label, its fingerprint, and then its corners. */
const [NEXT, LABEL, FINGERPRINT, CORNERS] = [0, 1, 2, 3];

/**
 * Finds cells or faces by their corners, in whatever order and however often each is listed. Entries are chained by
 * their lowest corner, so a search passes only a few neighbours, and a fingerprint spares it comparing most of those.
 */
export class CornerIndex {
  private end = 0;
  private lowest = 0;
  private readonly heads: Int32Array;
  /** The slot after the last entry holds what is being searched for. */
  private readonly entries: Int32Array;

  /** @param width The most corners of any entry. */
  constructor(
    nodeCount: number,
    capacity: number,
    private readonly width: number,
  ) {
    this.heads = new Int32Array(nodeCount).fill(-1);
    this.entries = new Int32Array((capacity + 1) * (CORNERS + width));
  }

  /** The label of the entry whose corners are the `count` nodes from `start`, or -1. */
  find(nodes: ArrayLike<number>, start: number, count: number): number {
    const { entries, width, end } = this;
    let lowest = nodes[start];
    let highest = lowest;
    let bits = 0;
    for (let corner = 0; corner < width; corner++) {
      const node = nodes[corner < count ? start + corner : start];
      entries[end + CORNERS + corner] = node;
      // The lesser and the greater, without branches that no processor could predict.
      lowest += (node - lowest) & ((node - lowest) >> 31);
      highest -= (highest - node) & ((highest - node) >> 31);
      bits |= 1 << (Math.imul(node, 0x9e3779b1) >>> 27);
    }
    const fingerprint = bits ^ highest;
    entries[end + FINGERPRINT] = fingerprint;
    this.lowest = lowest;
    for (let entry = this.heads[lowest]; entry >= 0; entry = entries[entry + NEXT]) {
      if (entries[entry + FINGERPRINT] !== fingerprint) continue;
      if (this.includes(entry, end) && this.includes(end, entry)) return entries[entry + LABEL];
    }
    return -1;
  }

  /** As `find`, but an entry that is new is added with this label, which is then returned. */
  add(nodes: ArrayLike<number>, start: number, count: number, label: number): number {
    const found = this.find(nodes, start, count);
    if (found >= 0) return found;
    const { entries, heads, end, lowest } = this;
    entries[end + LABEL] = label;
    entries[end + NEXT] = heads[lowest];
    heads[lowest] = end;
    this.end += CORNERS + this.width;
    return label;
  }

  /** Whether one entry has every corner of another. */
  private includes(one: number, other: number): boolean {
    const { entries, width } = this;
    for (let corner = CORNERS; corner < CORNERS + width; corner++) {
      let place = CORNERS;
      while (place < CORNERS + width && entries[one + place] !== entries[other + corner]) place++;
      if (place === CORNERS + width) return false;
    }
    return true;
  }
}
