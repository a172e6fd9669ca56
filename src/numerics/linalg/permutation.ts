import { randomArray, stream } from "./random.ts";
import type { Values } from "./values.ts";

export function indices(length: number): Int32Array {
  const list = new Int32Array(length);
  for (let i = 0; i < length; i++) list[i] = i;
  return list;
}

/** The indices that put these numbers in ascending order. */
export function sortedBy(keys: Float64Array): Int32Array {
  return indices(keys.length).sort((i, j) => keys[i] - keys[j] || i - j);
}

/** The same in linear time, for whole numbers from 0 to their count. */
export function countedOrder(keys: Int32Array): Int32Array {
  const [order, next] = [new Int32Array(keys.length), new Int32Array(keys.length + 2)];
  for (let i = 0; i < keys.length; i++) next[keys[i] + 1]++;
  for (let key = 1; key < next.length; key++) next[key] += next[key - 1];
  for (let i = 0; i < keys.length; i++) order[next[keys[i]]++] = i;
  return order;
}

/** Up to this length, insertion sorts a list in less time than it takes to call the engine's sort. */
const SHORT_LIST = 32;

/** Sorts the entries in [from, to). */
export function sortStretch(list: Int32Array, from: number, to: number): void {
  if (to - from > SHORT_LIST) return void list.subarray(from, to).sort();
  for (let at = from + 1; at < to; at++) {
    const entry = list[at];
    let place = at;
    for (; place > from && list[place - 1] > entry; place--) list[place] = list[place - 1];
    list[place] = entry;
  }
}

export function shuffledOrder(length: number): Int32Array {
  return sortedBy(randomArray(length, stream(99)));
}

/** From the given order to the new one. */
export function gathered({ re, im }: Values, order: Int32Array): Values {
  const move = (part: Float64Array): Float64Array => part.map((_, k) => part[order[k]]);
  return { re: move(re), im: im && move(im) };
}

/** From the new order back to the given one. */
export function scattered(values: Values, order: Int32Array): Values {
  const place = new Int32Array(order.length);
  order.forEach((i, k) => (place[i] = k));
  return gathered(values, place);
}
