const lowestBit = (word: number): number => 31 - Math.clz32(word & -word);

/** A set of indices that gives them back in ascending order, at a constant cost each. A sparse row is gathered in it. */
export class OrderedSet {
  size = 0;
  /** A bit for each index, a bit for each word of those that is not zero, and so once more. */
  private readonly bits: Int32Array;
  private readonly words: Int32Array;
  private readonly groups: Int32Array;
  /** No word before this one has a bit. */
  private first = 0;

  constructor(length: number) {
    [this.bits, this.words, this.groups] = [5, 10, 15].map((shift) => new Int32Array((length >> shift) + 1));
  }

  /** Returns whether it is new. */
  add(index: number): boolean {
    const word = index >> 5;
    const before = this.bits[word];
    if (before & (1 << index)) return false;
    this.bits[word] = before | (1 << index);
    if (before === 0) {
      this.words[word >> 5] |= 1 << word;
      this.groups[word >> 10] |= 1 << (word >> 5);
    }
    if (this.size++ === 0 || word < this.first) this.first = word;
    return true;
  }

  /** Removes the least index, and returns it. The set is not empty. */
  take(): number {
    const { bits, words, groups } = this;
    if (bits[this.first] === 0) {
      let top = this.first >> 10;
      while (groups[top] === 0) top++;
      const group = (top << 5) | lowestBit(groups[top]);
      this.first = (group << 5) | lowestBit(words[group]);
    }
    const word = this.first;
    const index = (word << 5) | lowestBit(bits[word]);
    if ((bits[word] ^= 1 << index) === 0 && (words[word >> 5] ^= 1 << word) === 0)
      groups[word >> 10] ^= 1 << (word >> 5);
    this.size--;
    return index;
  }
}
