// Approximate minimum degree, as described in P. Amestoy, T. Davis and I. Duff, An approximate minimum degree ordering
// algorithm. An eliminated node stays in the graph as an *element*, which stands for the clique of its neighbours, so
// the graph never grows. The other nodes are *variables*.
import type { Pattern } from "../../linalg/sparse/csr.ts";
import { ENTRIES_PER_PAUSE, type Task } from "../../task.ts";
import { Buckets, NONE } from "./buckets.ts";

/** Takes a node with the fewest neighbours, joins those to one another, removes it, and repeats. */
export function* minimumDegree(graph: Pattern): Task<Int32Array> {
  const quotient = new QuotientGraph(graph);
  do yield;
  while (quotient.eliminateSome());
  return quotient.order();
}

class QuotientGraph {
  /** All lists. A variable's has its elements and then its variables, an element's its variables. */
  private pool: Int32Array;
  private used: number;
  private readonly start: Int32Array;
  /** 0 once a node has been merged into another, or absorbed by an element. */
  private readonly length: Int32Array;
  private readonly elements: Int32Array;
  /** The nodes that a variable stands for. Negative while it is in the newest element, and 0 if it is no variable. */
  private readonly weight: Int32Array;
  /** For a variable, a bound on the weight of its neighbours. For an element, the weight of its variables. */
  private readonly degree: Int32Array;
  private readonly byDegree: Buckets;
  /** The weight that an element has outside the newest one, if that is the element that it was `measuredFor`. */
  private readonly outside: Int32Array;
  private readonly measuredFor: Int32Array;
  /** The variables of the newest element, chained by a hash of their lists. */
  private readonly hash: Int32Array;
  private readonly firstOfHash: Int32Array;
  private readonly nextOfHash: Int32Array;
  private readonly seenIn: Float64Array;
  private comparisons = 0;
  /** Nodes that are eliminated together form a ring. */
  private readonly ring: Int32Array;
  /** The element that has absorbed each element. */
  private readonly parent: Int32Array;
  private readonly pivots: Int32Array;
  private steps = 0;
  /** A node with more neighbours would be read at almost every step. It is set aside as dense, and comes last. */
  private readonly most: number;
  private readonly dense: number[] = [];
  /** The weight of all variables. */
  private remaining: number;
  private work = 0;

  constructor({ rows, rowStart, column }: Pattern) {
    const ints = (): Int32Array => new Int32Array(rows);
    this.used = rowStart[rows];
    // The lists never need more than at first. The rest is room for new elements between two compactions.
    this.pool = new Int32Array(this.used + (this.used >> 1) + 2 * rows);
    this.pool.set(column);
    this.start = rowStart.slice(0, rows);
    this.length = ints();
    this.elements = ints();
    this.weight = ints().fill(1);
    this.degree = ints();
    this.byDegree = new Buckets(rows);
    this.outside = ints();
    this.measuredFor = ints().fill(NONE);
    this.hash = ints();
    this.firstOfHash = ints().fill(NONE);
    this.nextOfHash = ints();
    this.seenIn = new Float64Array(rows);
    this.ring = ints();
    this.parent = ints().fill(NONE);
    this.pivots = ints();
    this.remaining = rows;
    this.most = Math.max(16, 10 * Math.sqrt(rows));
    this.setDegrees(rowStart);
  }

  private setDegrees(rowStart: Int32Array): void {
    const { pool, length, weight, degree, ring, dense, byDegree, most } = this;
    for (let i = 0; i < length.length; i++) {
      ring[i] = i;
      degree[i] += length[i] = rowStart[i + 1] - rowStart[i];
      if (length[i] <= most) continue;
      weight[i] = length[i] = 0;
      dense.push(i);
      for (let at = rowStart[i]; at < rowStart[i + 1]; at++) degree[pool[at]]--;
    }
    this.remaining -= dense.length;
    for (let i = 0; i < length.length; i++) if (weight[i] > 0) byDegree.add(i, degree[i]);
  }

  /** Returns whether any variables are left. */
  eliminateSome(): boolean {
    for (this.work = 0; this.remaining > 0 && this.work < 4 * ENTRIES_PER_PAUSE;) {
      const p = (this.pivots[this.steps++] = this.byDegree.takeLeast());
      if (this.degree[p] > this.most) {
        // Every variable has become dense, as in a random graph. Going on would take quadratic time, and gain little.
        this.remaining -= this.weight[p];
        continue;
      }
      if (this.used + this.degree[p] > this.pool.length) this.compact();
      this.formElement(p);
      this.measureElements(p);
      this.updateLists(p);
      this.mergeTwins(p);
      this.settleDegrees(p);
    }
    return this.remaining > 0;
  }

  private compact(): void {
    const { pool, start, length } = this;
    const tight = new Int32Array(pool.length);
    let used = 0;
    for (let i = 0; i < start.length; i++) {
      const from = start[i];
      start[i] = used;
      for (let k = 0; k < length[i]; k++) tight[used++] = pool[from + k];
    }
    this.pool = tight;
    this.used = used;
  }

  /** The pivot becomes an element. It has the pivot's variables, and those of the pivot's elements, which it absorbs. */
  private formElement(p: number): void {
    const { pool, start, length, elements, weight, degree, parent, byDegree } = this;
    this.remaining -= weight[p];
    weight[p] = 0;
    let used = this.used;
    const firstVariable = start[p] + elements[p];
    for (let k = start[p]; k <= firstVariable; k++) {
      const e = k < firstVariable ? pool[k] : p;
      for (let at = e === p ? firstVariable : start[e], end = start[e] + length[e]; at < end; at++) {
        const i = pool[at];
        if (weight[i] <= 0) continue;
        weight[(pool[used++] = i)] *= -1;
        byDegree.remove(i, degree[i]);
      }
      this.work += length[e] + 1;
      if (e !== p && length[e] > 0) {
        length[e] = 0;
        parent[e] = p;
      }
    }
    start[p] = this.used;
    length[p] = used - this.used;
    this.used = used;
  }

  /** Finds |Lₑ \ Lₚ| for each element e that shares a variable with p. */
  private measureElements(p: number): void {
    const { pool, start, length, elements, weight, degree, outside, measuredFor } = this;
    for (let k = start[p], last = k + length[p]; k < last; k++) {
      const i = pool[k];
      const lost = weight[i];
      for (let at = start[i], end = at + elements[i]; at < end; at++) {
        const e = pool[at];
        outside[e] = (measuredFor[e] === p ? outside[e] : degree[e]) + lost;
        measuredFor[e] = p;
      }
    }
  }

  /** Takes out of each neighbour's list what p now stands for, puts p in, and bounds its degree outside p. */
  private updateLists(p: number): void {
    const { pool, start, length, elements, weight, degree, outside, parent, hash, firstOfHash, nextOfHash } = this;
    for (let k = start[p], last = k + length[p]; k < last; k++) {
      const i = pool[k];
      const first = start[i];
      let at = first;
      let kept = first;
      let beyond = 0;
      let sum = 0;
      for (const end = first + elements[i]; at < end; at++) {
        const e = pool[at];
        if (length[e] === 0) continue;
        if (outside[e] > 0) {
          beyond += outside[e];
          sum = (sum + (pool[kept++] = e)) | 0;
        } else {
          length[e] = 0;
          parent[e] = p;
        }
      }
      const firstVariable = kept;
      for (const end = first + length[i]; at < end; at++) {
        const j = pool[at];
        if (weight[j] <= 0) continue;
        beyond += weight[j];
        sum = (sum + (pool[kept++] = j)) | 0;
      }
      this.work += length[i];
      if (beyond === 0) {
        // All its neighbours are p's, so eliminating it at once makes no fill.
        this.remaining += weight[i];
        this.join(i, p);
        continue;
      }
      // There is room, since the list has lost p itself, or one of p's elements.
      pool[kept] = pool[firstVariable];
      pool[firstVariable] = p;
      elements[i] = firstVariable - first + 1;
      length[i] = kept - first + 1;
      if (beyond < degree[i]) degree[i] = beyond;
      hash[i] = (sum & 0x7fffffff) % hash.length;
      nextOfHash[i] = firstOfHash[hash[i]];
      firstOfHash[hash[i]] = i;
    }
  }

  /** Variables with equal lists stay alike until they are eliminated, so one can stand for all. */
  private mergeTwins(p: number): void {
    const { pool, start, length, weight, hash, firstOfHash, nextOfHash, seenIn } = this;
    for (let k = start[p], last = k + length[p]; k < last; k++) {
      if (weight[pool[k]] === 0) continue;
      let i = firstOfHash[hash[pool[k]]];
      firstOfHash[hash[pool[k]]] = NONE;
      for (; i !== NONE && nextOfHash[i] !== NONE; i = nextOfHash[i]) {
        const comparison = ++this.comparisons;
        for (let at = start[i], end = at + length[i]; at < end; at++) seenIn[pool[at]] = comparison;
        for (let before = i, j = nextOfHash[i]; j !== NONE; j = nextOfHash[j]) {
          let isTwin = length[j] === length[i];
          for (let at = start[j], end = at + length[j]; isTwin && at < end; at++)
            isTwin = seenIn[pool[at]] === comparison;
          if (isTwin) {
            weight[i] += weight[j];
            this.join(j, i);
            nextOfHash[before] = nextOfHash[j];
          } else before = j;
        }
      }
    }
  }

  /** From now on, variable i goes wherever `leader` does. */
  private join(i: number, leader: number): void {
    const { ring } = this;
    this.weight[i] = this.length[i] = 0;
    const next = ring[leader];
    ring[leader] = ring[i];
    ring[i] = next;
  }

  private settleDegrees(p: number): void {
    const { pool, start, length, weight, degree, byDegree, remaining } = this;
    let kept = start[p];
    let size = 0;
    for (let k = kept, last = k + length[p]; k < last; k++) {
      const i = pool[k];
      if (weight[i] !== 0) size += weight[(pool[kept++] = i)] *= -1;
    }
    length[p] = kept - start[p];
    degree[p] = size;
    this.used = kept;
    for (let k = start[p]; k < kept; k++) {
      const i = pool[k];
      byDegree.add(i, (degree[i] = Math.min(degree[i] + size, remaining) - weight[i]));
    }
  }

  /** Each element comes right after those that it has absorbed. That has the same fill, and keeps neighbours close. */
  order(): Int32Array {
    const { pivots, steps, parent, ring, dense } = this;
    const order = new Int32Array(ring.length);
    const [own, below] = [new Int32Array(ring.length), new Int32Array(ring.length)];
    for (let step = 0; step < steps; step++) {
      const p = pivots[step];
      for (let i = ring[p]; i !== p; i = ring[i]) own[p]++;
      own[p]++;
      if (parent[p] !== NONE) below[parent[p]] += below[p] + own[p];
    }
    // From the roots down, each subtree takes the end of the room that its parent has left.
    const roomEnd = new Int32Array(ring.length);
    let rootsEnd = ring.length - dense.length;
    order.set(dense, rootsEnd);
    for (let step = steps - 1; step >= 0; step--) {
      const p = pivots[step];
      const size = below[p] + own[p];
      const from = parent[p] === NONE ? (rootsEnd -= size) : (roomEnd[parent[p]] -= size);
      roomEnd[p] = from + below[p];
      for (let k = 0, i = p; k < own[p]; k++, i = ring[i]) order[roomEnd[p] + k] = i;
    }
    return order;
  }
}
