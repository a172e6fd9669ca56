import { div } from "../../linalg/complex.ts";
import type { Space, Vector } from "../../linalg/space.ts";

/** Keeps CG's residuals, so that each new one can be made orthogonal to them all, as it is in exact arithmetic. */
export class ResidualBasis {
  private readonly residuals: Vector[] = [];
  private readonly duals: Vector[] = [];
  private readonly squares: number[] = [];

  constructor(private readonly space: Space) {}

  /** z = M⁻¹r and ρ = rᴴz. */
  keep(r: Vector, z: Vector, rho: number): void {
    const copyOf = (v: Vector): Vector => this.space.vectorOf(this.space.read(v));
    const kept = copyOf(r);
    this.residuals.push(kept);
    this.duals.push(z === r ? kept : copyOf(z));
    this.squares.push(rho);
  }

  /** r −= Σ (z_jᴴr/ρ_j) r_j; returns ‖r‖. */
  project(r: Vector): number {
    const shares = this.space.dots(this.duals, r).map((product, j) => div(product, this.squares[j]));
    return this.space.subtract(shares, this.residuals, r);
  }
}
