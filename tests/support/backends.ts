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
