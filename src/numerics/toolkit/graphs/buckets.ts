export const NONE = -1;

/** Nodes by a whole number below their count. Of those with the least number, the latest comes out first. */
export class Buckets {
  private readonly first: Int32Array;
  private readonly next: Int32Array;
  private readonly previous: Int32Array;
  /** No lower bucket has a node. */
  private least = 0;

  constructor(nodes: number) {
    this.first = new Int32Array(nodes).fill(NONE);
    this.next = new Int32Array(nodes);
    this.previous = new Int32Array(nodes);
  }

  add(i: number, key: number): void {
    const after = (this.next[i] = this.first[key]);
    if (after !== NONE) this.previous[after] = i;
    this.previous[i] = NONE;
    this.first[key] = i;
    if (key < this.least) this.least = key;
  }

  remove(i: number, key: number): void {
    const before = this.previous[i];
    const after = this.next[i];
    if (after !== NONE) this.previous[after] = before;
    if (before === NONE) this.first[key] = after;
    else this.next[before] = after;
  }

  takeLeast(): number {
    while (this.first[this.least] === NONE) this.least++;
    const i = this.first[this.least];
    this.remove(i, this.least);
    return i;
  }
}
