/** A binary heap of nodes by a positive key. A node whose key grows is added again, and its older entries stay. */
export class NodeHeap {
  size = 0;
  private keys = new Float64Array(256);
  private nodes = new Int32Array(256);

  get largest(): number {
    return this.size > 0 ? this.keys[0] : 0;
  }

  add(node: number, key: number): void {
    if (this.size === this.keys.length) this.grow();
    const { keys, nodes } = this;
    let at = this.size++;
    for (let above = (at - 1) >> 1; at > 0 && keys[above] < key; at = above, above = (at - 1) >> 1) {
      keys[at] = keys[above];
      nodes[at] = nodes[above];
    }
    keys[at] = key;
    nodes[at] = node;
  }

  take(): number {
    const { keys, nodes } = this;
    const top = nodes[0];
    const size = --this.size;
    const key = keys[size];
    let at = 0;
    for (let below = 1; below < size; at = below, below = 2 * at + 1) {
      if (below + 1 < size && keys[below + 1] > keys[below]) below++;
      if (keys[below] <= key) break;
      keys[at] = keys[below];
      nodes[at] = nodes[below];
    }
    keys[at] = key;
    nodes[at] = nodes[size];
    return top;
  }

  private grow(): void {
    const { keys, nodes } = this;
    (this.keys = new Float64Array(2 * keys.length)).set(keys);
    (this.nodes = new Int32Array(2 * nodes.length)).set(nodes);
  }
}
