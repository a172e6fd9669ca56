import { hypot } from "../../elementary/powers.ts";
import { requireMemory } from "../../limits.ts";
import { add, complex, conj, isFiniteScalar, mul, neg, sub, type Complex } from "../../linalg/complex.ts";
import { denseFromColumns, solveForEach } from "../../linalg/dense/matrix.ts";
import type { Space, Vector } from "../../linalg/space.ts";
import { largestPart, listOf, unitVector, type Values } from "../../linalg/values.ts";
import type { Task } from "../../task.ts";
import type { Splitting } from "./splitting.ts";

/** A subspace outside any run. */
export interface Frozen {
  readonly Z: readonly Values[];
  readonly HZ: readonly Values[];
  readonly inverse: readonly (readonly Complex[])[];
}

/** The orthonormal columns Z on which RPM solves directly, with W = I − ZᴴHZ. */
export class Subspace {
  readonly Z: Vector[] = [];
  readonly HZ: Vector[] = [];
  /** For the residual. A frozen subspace has none. */
  readonly AZ: Vector[] = [];
  /** The columns of W⁻¹. */
  private inverse: Frozen["inverse"] = [];

  constructor(private readonly space: Space) {}

  static thaw({ Z, HZ, inverse }: Frozen, space: Space): Subspace {
    const subspace = new Subspace(space);
    subspace.Z.push(...Z.map((z) => space.vectorOf(z)));
    subspace.HZ.push(...HZ.map((z) => space.vectorOf(z)));
    subspace.inverse = inverse;
    return subspace;
  }

  freeze(): Frozen {
    const [Z, HZ] = [this.Z, this.HZ].map((block) => block.map((z) => this.space.read(z)));
    return { Z, HZ, inverse: this.inverse };
  }

  /** Z has columns that `factor` has not seen. */
  get hasGrown(): boolean {
    return this.Z.length > this.HZ.length;
  }

  /** Returns false if W is singular: H has the Ritz value 1 on Z. */
  *factor(H: Pick<Splitting, "apply">): Task<boolean> {
    const { space, Z, HZ, AZ } = this;
    for (let j = HZ.length; j < Z.length; j++) yield* H.apply(Z[j], (HZ[j] = space.vector()), (AZ[j] = space.vector()));
    const W = HZ.map((column, j) => this.along(column).map((entry, i) => sub(Number(i === j), entry)));
    if (!W.flat().every(isFiniteScalar)) return false;
    const identity = Z.map((_, j) => unitVector(Z.length, j));
    const inverse = yield* solveForEach(denseFromColumns(W), identity);
    // W is a difference from I, so it is singular once it is rounding against 1, even if all its entries are that small.
    if (!inverse || inverse.some((column) => largestPart(column) > 1e14)) return false;
    this.inverse = inverse.map(listOf);
    return true;
  }

  /** Zᴴv. */
  along(v: Vector, basis = this.Z): Complex[] {
    return basis.length > 0 ? this.space.dots(basis, v) : [];
  }

  /** v += Zu. */
  add(u: readonly Complex[], v: Vector, basis = this.Z): void {
    if (u.length > 0) this.space.combine(u, basis, v);
  }

  /** v −= ZZᴴv; returns Zᴴv. */
  remove(v: Vector): Complex[] {
    const u = this.along(v);
    this.add(u.map(neg), v);
    return u;
  }

  /** W⁻¹y, or W⁻ᴴy. */
  solve(y: readonly Complex[], isAdjoint = false): Complex[] {
    const entry = (i: number, j: number): Complex => (isAdjoint ? conj(this.inverse[i][j]) : this.inverse[j][i]);
    return y.map((_, i) => y.reduce((sum, part, j) => add(sum, mul(entry(i, j), part)), complex(0)));
  }

  /** ‖HZ − ZZᴴHZ‖ in the Frobenius norm. It overwrites w. */
  *error(w: Vector): Task<number> {
    let sum = 0;
    for (const column of this.HZ) {
      this.space.copy(column, w);
      this.remove(w);
      sum = hypot(sum, this.space.norm(w));
      yield;
    }
    return sum;
  }
}

/** Refuses a subspace that, with the vectors that search for it, would pass the memory limit. */
export function requireRoom({ bytesPerVector }: Space, columns: number, searching: number): void {
  requireMemory((3 * columns + searching) * bytesPerVector, "The subspace of RPM");
}
