import { Shared, type Task } from "../task.ts";
import type { Backend, FactorKernel, Factors, Kernels, Sized } from "./kernels/kernels.ts";
import { ledgerOf } from "./meter.ts";
import { Operator, type LoadedMatrix } from "./operator.ts";
import { Space } from "./space.ts";
import { adjointOf, type Csr } from "./sparse/csr.ts";
import { enlargedLazily, imaginaryPartOf, nonzerosOf, type Miniature } from "./sparse/miniature.ts";
import type { Work } from "./work.ts";

/** What has been counted. An array that several hold counts for the first of them, on which the others rest. */
const counted = new WeakSet<object>();

/** What is smaller than this may count twice. To remember it would cost a short-lived system more than its arithmetic. */
const SMALL_BYTES = 2 ** 14;

/**
 * The bytes in a value and in all that its fields lead to. What only a function has captured cannot be seen. What
 * can be freed lies in the kernels' memory, and counts as it is loaded.
 */
function uncountedBytes(value: unknown): number {
  if (typeof value !== "object" || !value || value instanceof Workspace) return 0;
  const thing = ArrayBuffer.isView(value) ? value.buffer : value;
  if (counted.has(thing)) return 0;
  let bytes = 0;
  if (thing instanceof ArrayBuffer) bytes = thing.byteLength;
  else if (!("free" in thing)) for (const field of Object.values(thing)) bytes += 8 + uncountedBytes(field);
  if (bytes >= SMALL_BYTES) counted.add(thing);
  return bytes;
}

/**
 * An owner of things in the kernels' memory and beside it. All that it has loaded, computed or borrowed is counted in
 * bytes, and goes when it is freed.
 */
export class Workspace {
  private readonly endings: (() => void)[] = [];
  private readonly parts: (() => readonly Workspace[])[] = [];
  protected bytes = 0;

  constructor(readonly kernels: Kernels) {}

  /** One with a memory of its own. Free it when done, since a browser has few memories to give. */
  static open(backend: Backend): Workspace {
    const workspace = new Workspace(backend());
    workspace.onFree(() => workspace.kernels.release());
    return workspace;
  }

  /** What these hold together with their parts. A part that they share counts once. */
  static bytesOf(workspaces: readonly Workspace[]): number {
    const all = new Set(workspaces);
    let bytes = 0;
    for (const each of all) {
      bytes += each.bytes;
      for (const parts of each.parts) for (const part of parts()) all.add(part);
    }
    return bytes;
  }

  /** However small this matrix is, whoever keeps it from now on does not count it. */
  static leaveOut(matrix: Csr): void {
    counted.add(matrix);
    for (const array of [matrix.rowStart, matrix.column, matrix.re, matrix.im]) if (array) counted.add(array.buffer);
  }

  /** Without its parts. */
  get ownBytes(): number {
    return this.bytes;
  }

  /** Other workspaces that this one keeps alive. */
  include(parts: () => readonly Workspace[]): void {
    this.parts.push(parts);
  }

  /** Counts arrays that a function will hold on to. What is loaded, or comes from `lazily`, is counted already. */
  keep<T>(value: T): T {
    this.bytes += uncountedBytes(value);
    return value;
  }

  /** A matrix that the kernels can apply as a stencil, and that takes no memory until something reads its entries. */
  enlarge(miniature: Miniature, grid: readonly number[]): Csr {
    const matrix = enlargedLazily(this.keep(miniature), grid, (written) => this.keep(written));
    counted.add(matrix);
    return matrix;
  }

  /** `products` are those with the problem's A that a product with this matrix counts as. */
  *load(matrix: Csr, products = 0): Task<LoadedMatrix> {
    const { kernels } = this;
    const load = (entries: Csr): Task<LoadedMatrix> => this.load(entries, products);
    return {
      rows: matrix.rows,
      cols: matrix.cols,
      re: this.hold(yield* kernels.loadMatrix(this.keep(matrix))),
      im: matrix.im && this.hold(yield* kernels.loadMatrix(imaginaryPartOf(matrix))),
      nonzeros: nonzerosOf(matrix),
      products,
      adjoint: this.lazily(function* () {
        return yield* load(yield* adjointOf(matrix));
      }),
    };
  }

  *loadFactors(factors: Factors): Task<FactorKernel> {
    return this.hold(yield* this.kernels.loadFactors(this.keep(factors)));
  }

  /** A result that is computed when it is first asked for, and only once. */
  lazily<T>(start: () => Task<T>): () => Task<T> {
    const keep = (value: T): T => this.keep(value);
    const result = new Shared(function* () {
      return keep(yield* start());
    });
    this.onFree(() => result.abandon());
    return () => result.get();
  }

  onFree(ending: () => void): void {
    this.endings.push(ending);
  }

  /** The latest goes first, since it may rest on the earlier. */
  free(): void {
    while (this.endings.length > 0) this.endings.pop()!();
    this.bytes = this.parts.length = 0;
  }

  /** Counts something in the kernels' memory, and frees it in the end. */
  hold<T extends Sized & { free(): void }>(thing: T): T {
    this.bytes += thing.bytes;
    this.onFree(() => thing.free());
    return thing;
  }

  /** Lends `action` a fresh space for a matrix, and frees its vectors however the task ends. */
  *lendFor<T>(
    matrix: LoadedMatrix,
    isComplex: boolean,
    work: Work,
    action: (space: Space, A: Operator) => Task<T>,
  ): Task<T> {
    const space = new Space(this.kernels, matrix.cols, isComplex || matrix.im !== undefined, ledgerOf(work));
    try {
      return yield* action(space, new Operator(space, matrix));
    } finally {
      space.free();
    }
  }
}
