import { exponentOf, highWord, scaled } from "./bits.ts";

/** An angle as `turns` · π/2 + high + low, with |high| at most about π/4. Only `turns` modulo 4 is kept. */
export interface Reduced {
  readonly turns: number;
  readonly high: number;
  readonly low: number;
}

/** π/2 in pieces of 33 bits, whose small multiples are exact, and what is left after each. */
const PIECES = [1.5707963267341256, 6.077100506303966e-11, 2.0222662487111665e-21];
const TAILS = [6.077100506506192e-11, 2.0222662487959506e-21, 8.4784276603689e-32];

/** For a finite x ≥ 0. It takes off a further piece of π/2 as long as the difference cancels (Cody and Waite). */
export function reduce(x: number): Reduced {
  const word = highWord(x);
  if (word <= 0x3fe921fb) return { turns: 0, high: x, low: 0 };
  if (word > 0x413921fb) return reduceLarge(x);
  const n = Math.trunc(x * (2 / Math.PI) + 0.5);
  let rest = x - n * PIECES[0];
  let tail = n * TAILS[0];
  const mayCancel = n >= 32 || word === highWord(n * (Math.PI / 2));
  for (let i = 1; mayCancel && i < 3 && (word >> 20) - (highWord(rest - tail) >> 20) > 33 * i - 17; i++) {
    const before = rest;
    rest -= n * PIECES[i];
    tail = n * TAILS[i] - (before - rest - n * PIECES[i]);
  }
  const high = rest - tail;
  return { turns: n & 3, high, low: rest - high - tail };
}

/** Enough binary places to leave 150 of them after the largest number is reduced. */
const PLACES = 1200n;
let halfPi: bigint | undefined;

/** atan(1/m) in fixed point, by its series. */
function arccot(m: bigint): bigint {
  let sum = 0n;
  for (let [power, k] = [(1n << PLACES) / m, 1n]; power !== 0n; power /= -m * m, k += 2n) sum += power / k;
  return sum;
}

function reduceLarge(x: number): Reduced {
  halfPi ??= 8n * arccot(5n) - 2n * arccot(239n); // Machin's formula
  const shift = exponentOf(x) - 52;
  const fixed = BigInt(scaled(x, -shift)) << (PLACES + BigInt(shift));
  const n = (fixed + halfPi / 2n) / halfPi;
  const rest = (fixed - n * halfPi) >> (PLACES - 200n);
  const high = Number(rest);
  return { turns: Number(n & 3n), high: scaled(high, -200), low: scaled(Number(rest - BigInt(high)), -200) };
}
