import type { Task } from "../../task.ts";
import type { Space, Vector } from "../space.ts";
import type { Column, InnerProduct } from "./gram-schmidt.ts";

/** w = K v, where v is v_k. */
export type KrylovMap = (v: Vector, w: Vector, k: number) => Task<unknown>;

/** Arnoldi's process: a basis v₀, v₁, … of the Krylov space of any map K, orthonormal in any inner product. */
export class Arnoldi {
  /** The first `length` of these are the basis. The others wait to be used again. */
  readonly V: Vector[];
  length = 0;
  /** What was left of the latest vector, and its norm. It is divided only when the basis needs it. */
  protected rest!: { readonly w: Vector; readonly norm: number };

  constructor(
    protected readonly space: Space,
    private readonly inner: InnerProduct,
  ) {
    this.V = [space.blank()];
  }

  /** Starts afresh from r, and returns β = ‖r‖. The first step makes v₀ = r/β. */
  *start(r: Vector): Task<number> {
    this.length = 0;
    return (yield* this.orthogonalise(r)).norm;
  }

  /** Returns column k of H: K v_k = Σ h_j v_j + norm·v_(k+1). */
  *step(K: KrylovMap): Task<Column> {
    const v = this.normalise();
    const [w] = this.room(1);
    yield* K(v, w, this.length - 1); // w = K v_k
    return yield* this.orthogonalise(w);
  }

  /** w −= Σ h_j v_j, with h_j = ⟨v_j, w⟩. */
  *orthogonalise(w: Vector): Task<Column> {
    const column = yield* this.inner.orthogonalise(this.V.slice(0, this.length), w);
    this.rest = { w, norm: column.norm };
    return column;
  }

  /** The next v = w/‖w‖ joins the basis. */
  normalise(): Vector {
    const { space, inner, rest } = this;
    const [v] = this.room(1);
    space.scale(1 / rest.norm, rest.w, v);
    if (inner.duals) space.scale(1 / rest.norm, inner.duals[this.length]);
    this.length++;
    return v;
  }

  /** For a space that is more than Krylov's: takes in any w of `room`, unless no more than the share `least` is new. */
  *add(w: Vector, least = 0): Task<Column> {
    const column = yield* this.orthogonalise(w);
    if (column.isLast || column.norm <= least * column.size) return { ...column, norm: 0 };
    this.normalise();
    return column;
  }

  /** Room for the next few vectors. It may hold anything. */
  room(count: number): Vector[] {
    while (this.V.length < this.length + count) this.V.push(this.space.blank());
    return this.V.slice(this.length, this.length + count);
  }
}
