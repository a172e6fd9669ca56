import { log } from "../elementary/logarithms.ts";
import { abs, conj, sub, type Complex } from "../linalg/complex.ts";
import type { Product, Root } from "./polynomial.ts";

/** A distinct root or conjugate pair, and how many more times it occurs. */
export interface Entry {
  readonly root: Root;
  readonly copies: number;
}

export function membersOf(root: Root): Complex[] {
  return root.paired ? [root, conj(root)] : [root];
}

/** Joins exact conjugates into pairs, and counts repeats. */
export function entriesOf(roots: readonly Complex[]): Entry[] {
  const count = (z: Complex): number => roots.filter((other) => other.re === z.re && other.im === z.im).length;
  const distinct = roots.filter((z, i) => roots.findIndex((other) => other.re === z.re && other.im === z.im) === i);
  return distinct.flatMap((z) => {
    const pairs = z.im === 0 ? 0 : Math.min(count(z), count(conj(z)));
    const entries = [
      { root: { ...z, paired: true }, copies: (z.im > 0 ? pairs : 0) - 1 },
      { root: { ...z, paired: false }, copies: count(z) - pairs - 1 },
    ];
    return entries.filter((entry) => entry.copies >= 0);
  });
}

/**
 * The product in modified Leja order: the largest root first, then always the one furthest from those already placed.
 * That keeps the partial products moderate; in sorted order they can pass 1e18 at degree 80. The copies of a root are
 * spread evenly between its first place and the end.
 */
export function inLejaOrder(entries: readonly Entry[]): Product {
  const waiting = entries.map((entry) => ({ ...entry, score: 0 }));
  const keyed: { root: Root; key: number }[] = [];
  for (let place = 0; waiting.length > 0; place++) {
    const merit = (i: number): number => (place === 0 ? abs(waiting[i].root) : waiting[i].score);
    const best = waiting.reduce((leader, _, i) => (merit(i) > merit(leader) ? i : leader), 0);
    const [{ root, copies }] = waiting.splice(best, 1);
    keyed.splice(place, 0, { root, key: place });
    for (let j = 1; j <= copies; j++) keyed.push({ root, key: place + ((entries.length - place) * j) / copies });
    for (const other of waiting) for (const t of membersOf(root)) other.score += log(abs(sub(other.root, t)));
  }
  return { form: "roots", roots: keyed.sort((x, y) => x.key - y.key).map(({ root }) => root) };
}
