import { abs, add, complex, conj, div, mul, sub, type Complex } from "../../linalg/complex.ts";
import type { Column } from "../../linalg/gram-schmidt.ts";

/** min ‖βe₁ − Hy‖ for a Hessenberg matrix that grows by a column at a time, kept triangular by rotations. */
export class GivensLeastSquares {
  private readonly triangle: Complex[][] = [];
  private readonly rotations: { c: Complex; s: number }[] = [];
  private readonly g: Complex[];
  private size = 0;
  /** The solution of the square system H y = βe₁, at the last step at which that was regular. */
  galerkin: { readonly steps: number; readonly residualNorm: number; solve(): Complex[] };

  constructor(beta: number) {
    this.g = [complex(beta)];
    this.galerkin = { steps: 0, residualNorm: beta, solve: () => [] };
  }

  get residualNorm(): number {
    return abs(this.g[this.g.length - 1]);
  }

  /** Returns false, and changes nothing, if the column depends on those before, to within `slack` times ‖H‖. */
  append({ h, norm, size }: Column, slack = 2 * Number.EPSILON): boolean {
    const column = [...h];
    this.rotations.forEach(({ c, s }, j) => {
      const [upper, lower] = [column[j], column[j + 1]];
      column[j] = add(mul(conj(c), upper), mul(s, lower));
      column[j + 1] = sub(mul(c, lower), mul(s, upper));
    });
    const k = this.rotations.length;
    const rho = Math.hypot(abs(column[k]), norm);
    this.size = Math.max(this.size, size);
    if (rho <= slack * this.size) return false;
    const [c, s] = [div(column[k], rho), norm / rho];
    if (abs(column[k]) > 2 * Number.EPSILON * this.size) {
      // Before its last rotation, the triangle is that of the square system.
      const last = div(this.g[k], column[k]);
      this.galerkin = { steps: k + 1, residualNorm: norm * abs(last), solve: () => this.substitute(k + 1, last) };
    }
    column[k] = complex(rho);
    this.triangle.push(column);
    this.rotations.push({ c, s });
    this.g.push(mul(-s, this.g[k]));
    this.g[k] = mul(conj(c), this.g[k]);
    return true;
  }

  solve(): Complex[] {
    return this.substitute(this.triangle.length);
  }

  private substitute(steps: number, last?: Complex): Complex[] {
    const y = this.g.slice(0, steps);
    for (let j = steps - 1; j >= 0; j--) {
      y[j] = last && j === steps - 1 ? last : div(y[j], this.triangle[j][j]);
      for (let i = 0; i < j; i++) y[i] = sub(y[i], mul(this.triangle[j][i], y[j]));
    }
    return y;
  }
}
