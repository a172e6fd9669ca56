import { Ints } from "./rows";

/**
 * Finds the heaviest of many items, the first on a tie, while their weights change. Place p of a tree holds the largest
 * weight of the eight places from 8p + 1 on, so each call takes logarithmic time.
 */
@unmanaged
export class Tournament {
  best: Ints;
  /** A bit for each place under p that has its weight. */
  leaders: Ints;
  /** The place of item 0. All the items lie at one depth. */
  first: i32;

  /** Takes as an item's weight the length of its row. */
  enter(count: i32, start: Ints): void {
    for (let item = 0; item < count; item++) this.best[this.first + item] = start[item + 1] - start[item];
    for (let p = (this.first + count - 2) >> 3; p >= 0; p--) this.replay(p);
  }

  /** The heaviest item, or −1 if no weight is positive. */
  @inline winner(): i32 {
    const leaders = this.leaders;
    const first = this.first;
    let p = 0;
    if (this.best[0] <= 0) return -1;
    while (p < first) p = 8 * p + 1 + ctz(leaders[p]);
    return p - first;
  }

  @inline raise(item: i32): void {
    const best = this.best;
    const leaders = this.leaders;
    let p = this.first + item;
    const weight = best[p] + 1;
    best[p] = weight;
    while (p > 0) {
      const bit = 1 << ((p - 1) & 7);
      p = (p - 1) >> 3;
      const top = best[p];
      if (top > weight) break;
      if (top === weight) {
        leaders[p] |= bit;
        break;
      }
      best[p] = weight;
      leaders[p] = bit;
    }
  }

  @inline lower(item: i32): void {
    this.reduce(item, this.best[this.first + item] - 1);
  }

  @inline reduce(item: i32, weight: i32): void {
    const leaders = this.leaders;
    let p = this.first + item;
    this.best[p] = weight;
    while (p > 0) {
      const bit = 1 << ((p - 1) & 7);
      p = (p - 1) >> 3;
      const others = leaders[p] & ~bit;
      leaders[p] = others;
      if (others !== 0) break;
      this.replay(p);
    }
  }

  @inline private replay(p: i32): void {
    const under = changetype<usize>(this.best) + 32 * <usize>p;
    const low = v128.load(under, 4);
    const high = v128.load(under, 20);
    let top = i32x4.max_s(low, high);
    top = i32x4.max_s(top, v128.shuffle<i32>(top, top, 2, 3, 0, 1));
    top = i32x4.max_s(top, v128.shuffle<i32>(top, top, 1, 0, 3, 2));
    this.best[p] = i32x4.extract_lane(top, 0);
    this.leaders[p] = i32x4.bitmask(i32x4.eq(low, top)) | (i32x4.bitmask(i32x4.eq(high, top)) << 4);
  }
}
