// Air. A state is q = (ρ, ρu, ρv, E), and a cell's four numbers begin at `at`.

export const GAMMA = 1.4;

export function pressureAt(q: Float64Array, at: number): number {
  return (GAMMA - 1) * (q[at + 3] - (q[at + 1] ** 2 + q[at + 2] ** 2) / (2 * q[at]));
}

export function machAt(q: Float64Array, at: number): number {
  return Math.sqrt((q[at + 1] ** 2 + q[at + 2] ** 2) / (GAMMA * q[at] * pressureAt(q, at)));
}

/** In units that make its density and its speed of sound 1. */
export function freeStream(u: number, v: number): Float64Array {
  return Float64Array.of(1, u, v, 1 / (GAMMA * (GAMMA - 1)) + (u * u + v * v) / 2);
}
