import { readFile } from "node:fs/promises";
import { buildKernels } from "../../scripts/build-kernels.js";
import type { Backend } from "../../src/numerics/linalg/kernels/kernels.ts";
import { referenceBackend } from "../../src/numerics/linalg/kernels/reference.ts";
import { wasmBackend } from "../../src/numerics/linalg/kernels/wasm.ts";

export const kernelModule = await WebAssembly.compile(await readFile(await buildKernels()));

export const backends: { wasm: Backend; reference: Backend } = {
  wasm: wasmBackend(kernelModule),
  reference: referenceBackend,
};

/** The reference space, with a count of the arrays that are allocated. It throws if one is used once freed. */
export function countingBackend() {
  const live = new Set();
  let memories = 0;
  function* backend(matrix) {
    const memory = memories++;
    const kernels = yield* backends.reference(matrix);
    const [allocate, free] = [kernels.allocate.bind(kernels), kernels.free.bind(kernels)];
    return Object.assign(kernels, {
      allocate() {
        const x = allocate();
        live.add(`${memory} ${x}`);
        return x;
      },
      free: (x) => (live.delete(`${memory} ${x}`), free(x)),
    });
  }
  return { live, backend };
}
