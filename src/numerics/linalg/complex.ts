import { hypot } from "../elementary/powers.ts";

export interface Complex {
  readonly re: number;
  readonly im: number;
}

export type Scalar = number | Complex;

/** A number as experiment and result files write it. */
export type JsonScalar = number | readonly [re: number, im: number];

export const re = (z: Scalar): number => (typeof z === "number" ? z : z.re);
export const im = (z: Scalar): number => (typeof z === "number" ? 0 : z.im);
export const complex = (real: number, imaginary = 0): Complex => ({ re: real, im: imaginary });
export const fromJson = (z: JsonScalar): Complex => (typeof z === "number" ? complex(z) : complex(z[0], z[1]));

export const abs = (z: Scalar): number => (im(z) === 0 ? Math.abs(re(z)) : hypot(re(z), im(z)));
export const conj = (z: Scalar): Complex => complex(re(z), -im(z));
export const neg = (z: Scalar): Complex => complex(-re(z), -im(z));
export const add = (y: Scalar, z: Scalar): Complex => complex(re(y) + re(z), im(y) + im(z));
export const sub = (y: Scalar, z: Scalar): Complex => complex(re(y) - re(z), im(y) - im(z));
export const isFiniteScalar = (z: Scalar): boolean => Number.isFinite(re(z)) && Number.isFinite(im(z));

export function mul(y: Scalar, z: Scalar): Complex {
  if (im(y) === 0 && im(z) === 0) return complex(re(y) * re(z));
  return complex(re(y) * re(z) - im(y) * im(z), re(y) * im(z) + im(y) * re(z));
}

/** y/z, without forming |z|², which could overflow. */
export function div(y: Scalar, z: Scalar): Complex {
  if (im(z) === 0) return complex(re(y) / re(z), im(y) === 0 ? 0 : im(y) / re(z));
  const size = abs(z);
  return div(mul(y, complex(re(z) / size, -im(z) / size)), size);
}

/** The square root with a nonnegative real part. */
export function sqrt(z: Scalar): Complex {
  const larger = Math.sqrt((abs(z) + Math.abs(re(z))) / 2);
  if (larger === 0) return complex(0);
  const smaller = im(z) / (2 * larger);
  return re(z) >= 0 ? complex(larger, smaller) : complex(Math.abs(smaller), im(z) < 0 ? -larger : larger);
}
