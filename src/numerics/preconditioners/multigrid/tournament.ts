/** Finds the heaviest of many items, the first on a tie, while their weights change. Each call takes logarithmic time. */
export class Tournament {
  /** Place p holds the larger of places 2p and 2p + 1. The items' own weights start at `first`. */
  private readonly best: Int32Array;
  private readonly first: number;

  constructor(count: number, weightOf: (item: number) => number) {
    const first = (this.first = 1 << (32 - Math.clz32(count)));
    const best = (this.best = new Int32Array(2 * first));
    for (let item = 0; item < count; item++) best[first + item] = weightOf(item);
    for (let p = first - 1; p > 0; p--) best[p] = Math.max(best[2 * p], best[2 * p + 1]);
  }

  /** The heaviest item, or −1 if no weight is positive. */
  winner(): number {
    const { best, first } = this;
    const top = best[1];
    if (top <= 0) return -1;
    let p = 1;
    while (p < first) p = 2 * p + ((best[2 * p] - top) >>> 31);
    return p - first;
  }

  raise(item: number): void {
    const { best } = this;
    let p = this.first + item;
    const weight = ++best[p];
    while ((p >>= 1) > 0 && best[p] < weight) best[p] = weight;
  }

  lower(item: number): void {
    this.reduce(item, this.best[this.first + item] - 1);
  }

  remove(item: number): void {
    this.reduce(item, 0);
  }

  private reduce(item: number, weight: number): void {
    const { best } = this;
    for (let p = this.first + item; p > 0 && best[p] !== weight; p >>= 1) {
      best[p] = weight;
      weight = Math.max(weight, best[p ^ 1]);
    }
  }
}
