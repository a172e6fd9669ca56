// Roe's upwind scheme of first order: f = Σ A⁻(q behind − q) over the faces of each cell.
import { buildCsr } from "../../linalg/sparse/builder.ts";
import { positionOf, type Csr } from "../../linalg/sparse/csr.ts";
import type { Task } from "../../task.ts";
import { GAMMA, pressureAt } from "./gas.ts";
import { FAR_FIELD, WALL, type Faces } from "./mesh.ts";

const FACES_PER_PAUSE = 2048;

/** The arithmetic of this file for each face, to the nearest ten. A root or a quotient counts as one operation. */
export const FLOPS = { flux: 130, steps: 40, jacobian: 290 };

/**
 * A± = m±(uₙ) I + (αe + βd) gᵀ + (βe + αd) hᵀ, times the face's length, at Roe's mean of its two sides. Here e ± d are the
 * sound waves, (g ± h)/2 measure them, m± keeps a speed of that sign, α = (m(uₙ + c) + m(uₙ − c))/2 − m(uₙ), and β is half
 * the difference of the same two.
 */
export class Roe {
  /** q, and after the cells the mirror image of each at the wall, and the free stream. */
  private readonly states: Float64Array;
  /** √ρ, √ρ u, √ρ v and √ρ H of each state. */
  private readonly roots: Float64Array;
  /** u, v, H and c at each face. */
  private readonly means: Float64Array;
  /** Where the states on the two sides of each face begin. */
  private readonly sides: Int32Array;
  private readonly shapes: Float64Array;
  private readonly count: number;
  private readonly block = new Float64Array(16);

  constructor(
    { sides, shapes }: Faces,
    private readonly unknowns: number,
    private readonly wallFaces: number,
    freeStream: Float64Array,
  ) {
    const far = unknowns + 4 * wallFaces;
    this.count = sides.length / 2;
    this.shapes = shapes;
    this.sides = sides.map((side, k) =>
      side === WALL ? unknowns + 4 * (k >> 1) : side === FAR_FIELD ? far : 4 * side,
    );
    this.states = new Float64Array(far + 4);
    this.states.set(freeStream, far);
    this.roots = new Float64Array(far + 4);
    this.means = new Float64Array(4 * this.count);
  }

  /** out = f(q). */
  flux(q: Float64Array, out: Float64Array): void {
    this.take(q);
    const { states, means, sides, shapes, unknowns, count } = this;
    out.fill(0);
    for (let face = 0; face < count; face++) {
      const own = sides[2 * face];
      const behind = sides[2 * face + 1];
      const nx = shapes[3 * face];
      const ny = shapes[3 * face + 1];
      const length = shapes[3 * face + 2];
      const u = means[4 * face];
      const v = means[4 * face + 1];
      const H = means[4 * face + 2];
      const c = means[4 * face + 3];
      const un = u * nx + v * ny;
      const d0 = length * (states[behind] - states[own]);
      const d1 = length * (states[behind + 1] - states[own + 1]);
      const d2 = length * (states[behind + 2] - states[own + 2]);
      const d3 = length * (states[behind + 3] - states[own + 3]);
      const g = ((GAMMA - 1) * (0.5 * (u * u + v * v) * d0 - u * d1 - v * d2 + d3)) / (c * c);
      const h = (nx * d1 + ny * d2 - un * d0) / c;
      const m = inward(un, c);
      const fast = inward(un + c, c);
      const slow = inward(un - c, c);
      const alpha = 0.5 * (fast + slow) - m;
      const beta = 0.5 * (fast - slow);
      let e = alpha * g + beta * h;
      let d = c * (beta * g + alpha * h);
      out[own] += m * d0 + e;
      out[own + 1] += m * d1 + e * u + d * nx;
      out[own + 2] += m * d2 + e * v + d * ny;
      out[own + 3] += m * d3 + e * H + d * un;
      if (behind >= unknowns) continue;
      // The cell behind takes A⁺ = A − A⁻, and A itself has α = 0 and β = c.
      e = c * h - e;
      d = c * c * g - d;
      out[behind] += (un - m) * d0 + e;
      out[behind + 1] += (un - m) * d1 + e * u + d * nx;
      out[behind + 2] += (un - m) * d2 + e * v + d * ny;
      out[behind + 3] += (un - m) * d3 + e * H + d * un;
    }
  }

  /** Each cell's time step over its area, for a CFL number of 1: 2 / Σ ℓ(|uₙ| + c). */
  steps(q: Float64Array, out: Float64Array): void {
    this.take(q);
    const { sides, unknowns, count } = this;
    out.fill(0);
    for (let face = 0; face < count; face++) {
      const rate = this.rateAt(this.means, face);
      out[sides[2 * face]] += rate;
      if (sides[2 * face + 1] < unknowns) out[sides[2 * face + 1]] += rate;
    }
    for (let at = 0; at < unknowns; at += 4) out[at] = out[at + 1] = out[at + 2] = out[at + 3] = 1 / out[at];
  }

  /** The blocks of the Jacobian, and for each face where its four begin: own and behind, by rows. */
  *layout(): Task<Layout> {
    const { sides, unknowns, count } = this;
    const neighbours = Array.from({ length: unknowns / 4 }, (_, cell) => [4 * cell]);
    for (let k = 0; k < 2 * count; k++) {
      if (sides[k | 1] < unknowns) neighbours[sides[k] / 4].push(sides[k ^ 1]);
      if ((k + 1) % FACES_PER_PAUSE === 0) yield;
    }
    const room = 16 * neighbours.reduce((sum, { length }) => sum + length, 0);
    const pattern = yield* buildCsr({ rows: unknowns, cols: unknowns, room }, (row, i) => {
      for (const first of neighbours[i >> 2]) for (let k = 0; k < 4; k++) row.add(first + k, 0);
    });
    const places = new Int32Array(4 * count);
    for (let face = 0; face < count; face++) {
      for (let k = 0; k < 4; k++) {
        const row = sides[2 * face + (k >> 1)];
        if (row < unknowns) places[4 * face + k] = positionOf(pattern, row, sides[2 * face + (k & 1)]);
      }
      if ((face + 1) % FACES_PER_PAUSE === 0) yield;
    }
    return { pattern, places };
  }

  /** f′ with every A± held fixed, plus each cell's area over its time step. */
  *jacobian({ pattern, places }: Layout, q: Float64Array, cfl: number, spent?: Csr): Task<Csr> {
    const A = { ...pattern, re: spent?.re.fill(0) ?? new Float64Array(pattern.column.length) };
    this.take(q);
    // Another run may take its turn at each pause.
    const means = this.means.slice();
    for (let from = 0; from < this.count; from += FACES_PER_PAUSE) {
      yield;
      this.addFaces(A, places, means, cfl, from, Math.min(this.count, from + FACES_PER_PAUSE));
    }
    return A;
  }

  private addFaces(
    { re, rowStart }: Csr,
    places: Int32Array,
    means: Float64Array,
    cfl: number,
    from: number,
    to: number,
  ): void {
    const { sides, shapes, block, unknowns, wallFaces } = this;
    for (let face = from; face < to; face++) {
      const own = sides[2 * face];
      const behind = sides[2 * face + 1];
      const inertia = this.rateAt(means, face) / cfl;
      const width = rowStart[own + 1] - rowStart[own];
      const diagonal = places[4 * face];
      this.formBlock(means, face, 1);
      if (behind < unknowns) {
        couple(re, block, inertia, diagonal, places[4 * face + 1], width);
        this.formBlock(means, face, -1);
        couple(re, block, inertia, places[4 * face + 3], places[4 * face + 2], rowStart[behind + 1] - rowStart[behind]);
        continue;
      }
      const nx = shapes[3 * face];
      const ny = shapes[3 * face + 1];
      for (let i = 0, at = diagonal; i < 4; i++, at += width) {
        re[at + i] += inertia;
        if (face < wallFaces) {
          // The mirror image less the state is −2n times the normal momentum.
          const normal = 2 * (block[4 * i + 1] * nx + block[4 * i + 2] * ny);
          re[at + 1] -= normal * nx;
          re[at + 2] -= normal * ny;
        } else for (let j = 0; j < 4; j++) re[at + j] -= block[4 * i + j];
      }
    }
  }

  /** A⁻ for the face's normal, or with `sign` −1 for the opposite one. */
  private formBlock(means: Float64Array, face: number, sign: number): void {
    const { shapes, block } = this;
    const nx = sign * shapes[3 * face];
    const ny = sign * shapes[3 * face + 1];
    const length = shapes[3 * face + 2];
    const u = means[4 * face];
    const v = means[4 * face + 1];
    const H = means[4 * face + 2];
    const c = means[4 * face + 3];
    const un = u * nx + v * ny;
    const m = length * inward(un, c);
    const fast = length * inward(un + c, c);
    const slow = length * inward(un - c, c);
    const alpha = 0.5 * (fast + slow) - m;
    const beta = 0.5 * (fast - slow);
    const K = 0.5 * (u * u + v * v);
    const toG = (GAMMA - 1) / (c * c);
    const toH = 1 / c;
    for (let i = 0; i < 4; i++) {
      const e = i === 0 ? 1 : i === 1 ? u : i === 2 ? v : H;
      const d = c * (i === 0 ? 0 : i === 1 ? nx : i === 2 ? ny : un);
      const g = toG * (alpha * e + beta * d);
      const h = toH * (beta * e + alpha * d);
      block[4 * i] = g * K - h * un;
      block[4 * i + 1] = h * nx - g * u;
      block[4 * i + 2] = h * ny - g * v;
      block[4 * i + 3] = g;
      block[5 * i] += m;
    }
  }

  /** ℓ(|uₙ| + c)/2. */
  private rateAt(means: Float64Array, face: number): number {
    const { shapes } = this;
    const un = means[4 * face] * shapes[3 * face] + means[4 * face + 1] * shapes[3 * face + 1];
    return 0.5 * shapes[3 * face + 2] * (Math.abs(un) + means[4 * face + 3]);
  }

  /** Forms the states and their means for this q. */
  private take(q: Float64Array): void {
    const { states, roots, means, sides, shapes, unknowns, wallFaces, count } = this;
    states.set(q);
    for (let face = 0, at = unknowns; face < wallFaces; face++, at += 4) {
      const own = sides[2 * face];
      const normal = 2 * (q[own + 1] * shapes[3 * face] + q[own + 2] * shapes[3 * face + 1]);
      states[at] = q[own];
      states[at + 1] = q[own + 1] - normal * shapes[3 * face];
      states[at + 2] = q[own + 2] - normal * shapes[3 * face + 1];
      states[at + 3] = q[own + 3];
    }
    for (let at = 0; at < states.length; at += 4) {
      const inverse = 1 / (roots[at] = Math.sqrt(states[at]));
      roots[at + 1] = inverse * states[at + 1];
      roots[at + 2] = inverse * states[at + 2];
      roots[at + 3] = inverse * (states[at + 3] + pressureAt(states, at));
    }
    for (let face = 0; face < count; face++) {
      const own = sides[2 * face];
      const behind = sides[2 * face + 1];
      const share = 1 / (roots[own] + roots[behind]);
      const u = (means[4 * face] = share * (roots[own + 1] + roots[behind + 1]));
      const v = (means[4 * face + 1] = share * (roots[own + 2] + roots[behind + 2]));
      const H = (means[4 * face + 2] = share * (roots[own + 3] + roots[behind + 3]));
      means[4 * face + 3] = Math.sqrt((GAMMA - 1) * (H - 0.5 * (u * u + v * v)));
    }
  }
}

interface Layout {
  readonly pattern: Csr;
  readonly places: Int32Array;
}

/** min(λ, 0), rounded off within c/10 of zero, so that no expansion turns into a shock (Harten's entropy fix). */
function inward(speed: number, c: number): number {
  const size = Math.abs(speed);
  return 0.5 * (speed - (size < 0.1 * c ? (speed * speed + 0.01 * c * c) / (0.2 * c) : size));
}

/** Writes a block beside the diagonal of four rows of this width, and takes it from their diagonal block. */
// prettier-ignore
function couple(re: Float64Array, block: Float64Array, inertia: number, diagonal: number, beside: number, width: number): void {
  for (let i = 0; i < 4; i++, diagonal += width, beside += width) {
    for (let j = 0; j < 4; j++) re[diagonal + j] -= re[beside + j] = block[4 * i + j];
    re[diagonal + i] += inertia;
  }
}
