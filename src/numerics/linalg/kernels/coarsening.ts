import type { Task } from "../../task.ts";
import type { Csr } from "../sparse/csr.ts";
import { linksOf, split, weightsOf } from "./classical.ts";
import { WORD, type Exports } from "./exports.ts";
import { tripleProduct } from "./galerkin.ts";
import { Arena, type Heap } from "./heap.ts";
import type { Coarsened, CoarseningKernels, Couplings, Interpolation, MatrixKernel, StrongLinks } from "./kernels.ts";
import { rowsOf, WasmMatrix } from "./matrix.ts";
import { copyRows, countOf, readPattern, segmentOf, transposed, type Rows } from "./rows.ts";

/** P and Pᵀ are built where the products will read them, and have no copy outside the kernels' memory. */
export class WasmCoarsening implements CoarseningKernels {
  constructor(
    private readonly wasm: Exports,
    private readonly heap: Heap,
  ) {}

  strongLinks(couplings: Couplings): Task<StrongLinks> {
    const { wasm, heap } = this;
    return Arena.briefly(heap, function* (scratch) {
      const { strong } = yield* linksOf(wasm, scratch, couplings);
      const dependents = yield* transposed(wasm, scratch, strong);
      return { strong: yield* readPattern(scratch, strong), dependents: yield* readPattern(scratch, dependents) };
    });
  }

  *classical(couplings: Couplings): Task<Coarsened> {
    const { wasm, heap } = this;
    const { rows } = couplings.matrix;
    const groups = new Int32Array(rows);
    const interpolation = yield* this.interpolationOf((arena) =>
      Arena.briefly(heap, function* (scratch) {
        const links = yield* linksOf(wasm, scratch, couplings);
        const numbers = scratch.allocate(WORD * rows);
        const cols = yield* Arena.briefly(heap, (inner) => split(wasm, inner, links.strong, numbers));
        groups.set(heap.words(numbers, rows));
        return yield* weightsOf(wasm, arena, scratch, links, numbers, cols);
      }),
    );
    return { interpolation, groups };
  }

  load(P: Csr): Task<Interpolation> {
    return this.interpolationOf((arena) => copyRows(this.wasm, arena, P));
  }

  private interpolationOf(build: (arena: Arena) => Task<Rows>): Task<Interpolation> {
    const { wasm, heap } = this;
    return Arena.load(heap, function* (arena) {
      const P = yield* build(arena);
      return pairOf(wasm, arena, P, yield* transposed(wasm, arena, P));
    });
  }
}

function pairOf(wasm: Exports, arena: Arena, P: Rows, R: Rows): Omit<Interpolation, "bytes"> {
  const kernelOf = (M: Rows): MatrixKernel =>
    new WasmMatrix(wasm, arena, { storage: "csr", segments: segmentOf(M) }, M, Infinity);
  return {
    cols: P.cols,
    nonzeros: countOf(arena, P),
    P: kernelOf(P),
    R: kernelOf(R),
    galerkin: (A, loaded) =>
      Arena.briefly(arena.heap, function* (scratch) {
        return yield* tripleProduct(wasm, scratch, R, yield* rowsOf(wasm, scratch, A, loaded), P);
      }),
    free: () => arena.freeAll(),
  };
}
