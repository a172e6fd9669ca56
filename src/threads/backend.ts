import kernels from "../../build/kernels.wasm?url&inline";
import { fromBase64 } from "../experiment/base64.ts";
import type { Backend } from "../numerics/linalg/kernels/kernels.ts";
import { wasmBackend } from "../numerics/linalg/kernels/wasm.ts";

let compiled: Backend | undefined;

/** The kernels that the bundle carries in its own text. */
export function inlineBackend(): Backend {
  return (compiled ??= wasmBackend(new WebAssembly.Module(fromBase64(kernels.split(",")[1]) as BufferSource)));
}
