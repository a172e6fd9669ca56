import { readFile } from "node:fs/promises";
import { buildKernels } from "../../scripts/build-kernels.js";
import type { Backend } from "../../src/numerics/linalg/kernels/kernels.ts";
import { wasmBackend } from "../../src/numerics/linalg/kernels/wasm.ts";
import { referenceBackend } from "./reference-kernels.ts";
import "./scripts.ts";

export const kernelModule = await WebAssembly.compile(await readFile(await buildKernels()));

export const backends: { wasm: Backend; reference: Backend } = {
  wasm: wasmBackend(kernelModule),
  reference: referenceBackend,
};

/** The reference space, with a count of the arrays that are allocated. It throws if one is used once freed. */
export function countingBackend() {
  const live = new Set();
  function backend() {
    const kernels = backends.reference();
    const [allocate, free] = [kernels.allocate.bind(kernels), kernels.free.bind(kernels)];
    return Object.assign(kernels, {
      allocate(length) {
        const x = allocate(length);
        live.add(x);
        return x;
      },
      free: (x) => (live.delete(x), free(x)),
    });
  }
  return { live, backend };
}

/** The reference space, which tells `onWork` of each product with A or Aᴴ, and of each solve with factors. */
export function watchedBackend(onWork) {
  const telling =
    (counter, action, times = () => 1) =>
    (...given) => (onWork(counter, times(...given)), action(...given));
  return () => {
    const kernels = backends.reference();
    let A;
    const [loadMatrix, loadFactors] = [kernels.loadMatrix.bind(kernels), kernels.loadFactors.bind(kernels)];
    return Object.assign(kernels, {
      *loadMatrix(matrix) {
        const loaded = yield* loadMatrix(matrix);
        A ??= matrix;
        if (matrix.re.length !== A.re.length) return loaded;
        for (const name of ["apply", "applyDot", "recur"]) loaded[name] = telling("matvecs", loaded[name]);
        return { ...loaded, applyBlock: telling("matvecs", loaded.applyBlock.bind(loaded), (xs) => xs.length) };
      },
      *loadFactors(factors) {
        const loaded = yield* loadFactors(factors);
        return { ...loaded, solve: telling("solves", loaded.solve.bind(loaded)) };
      },
    });
  };
}
