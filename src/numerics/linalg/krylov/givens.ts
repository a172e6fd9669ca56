import { hypot } from "../../elementary/powers.ts";
import { abs, add, complex, conj, div, mul, sub, type Complex } from "../complex.ts";
import type { Column } from "./gram-schmidt.ts";

interface Rotation {
  readonly upper: number;
  readonly lower: number;
  readonly c: Complex;
  readonly s: Complex;
}

function rotate({ upper, lower, c, s }: Rotation, column: Complex[]): void {
  const [above, below] = [column[upper], column[lower]];
  column[upper] = add(mul(conj(c), above), mul(conj(s), below));
  column[lower] = sub(mul(c, below), mul(s, above));
}

/**
 * min ‖βe₁ − Hy‖ for a matrix that grows by a column at a time, kept triangular by rotations. It is Hessenberg, or for a
 * block of vectors has a subdiagonal for each.
 */
export class GivensLeastSquares {
  private readonly triangle: Complex[][] = [];
  private readonly rotations: Rotation[] = [];
  private readonly g: Complex[];
  /** g, and the further right-hand sides. */
  private readonly sides: Complex[][];
  private size = 0;
  /** The solution of the square system H y = βe₁, at the last step at which that was regular. */
  galerkin: { readonly steps: number; readonly residualNorm: number; solve(): Complex[] };

  constructor(beta: number, others: readonly (readonly Complex[])[] = []) {
    this.g = [complex(beta)];
    this.sides = [this.g, ...others.map((side) => [...side])];
    this.galerkin = { steps: 0, residualNorm: beta, solve: () => [] };
  }

  get residualNorm(): number {
    return this.residualNormOf(0);
  }

  residualNormOf(side: number): number {
    return this.sides[side].slice(this.triangle.length).reduce((sum, entry) => hypot(sum, abs(entry)), 0);
  }

  /** Returns false, and changes nothing, if the column depends on those before, to within `slack` times ‖H‖. */
  append(column: Column, slack = 2 * Number.EPSILON): boolean {
    this.size = Math.max(this.size, column.size);
    return this.appendAbove(column, slack * this.size);
  }

  /** The same, if no more than `least` of the column is new. */
  appendAbove({ h, norm }: Column, least: number): boolean {
    const { g, sides, rotations } = this;
    const [k, column] = [this.triangle.length, [...h, complex(norm)]];
    for (const rotation of rotations) rotate(rotation, column);
    if (column.slice(k).reduce((sum, entry) => hypot(sum, abs(entry)), 0) <= least) return false;
    if (h.length === k + 1 && abs(column[k]) > 2 * Number.EPSILON * this.size) {
      // Before its last rotation, the triangle is that of the square system.
      const last = div(g[k], column[k]);
      this.galerkin = { steps: k + 1, residualNorm: norm * abs(last), solve: () => this.substitute(g, k + 1, last) };
    }
    for (const side of sides) while (side.length < column.length) side.push(complex(0));
    for (let i = k + 1; i < column.length; i++) {
      const rho = hypot(abs(column[k]), abs(column[i]));
      if (rho === 0) continue;
      const rotation = { upper: k, lower: i, c: div(column[k], rho), s: div(column[i], rho) };
      rotations.push(rotation);
      for (const side of sides) rotate(rotation, side);
      column[k] = complex(rho);
    }
    this.triangle.push(column);
    return true;
  }

  solve(side = 0): Complex[] {
    return this.substitute(this.sides[side], this.triangle.length);
  }

  private substitute(g: readonly Complex[], steps: number, last?: Complex): Complex[] {
    const y = g.slice(0, steps);
    for (let j = steps - 1; j >= 0; j--) {
      y[j] = last && j === steps - 1 ? last : div(y[j], this.triangle[j][j]);
      for (let i = 0; i < j; i++) y[i] = sub(y[i], mul(this.triangle[j][i], y[j]));
    }
    return y;
  }
}
