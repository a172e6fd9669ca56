import type { Task } from "../../task.ts";
import type { Csr } from "../sparse/csr.ts";
import { WasmCoarsening } from "./coarsening.ts";
import { ENTRY, type Exports } from "./exports.ts";
import { loadFactors } from "./factors.ts";
import { Arena, Heap, type Block } from "./heap.ts";
import type { Backend, FactorKernel, Factors, Kernels, MatrixKernel, Sized } from "./kernels.ts";
import { loadMatrix } from "./matrix.ts";

/** How many released memories a backend keeps for its next kernels, and up to what size in all. */
const SPARES = { count: 4, bytes: 2 ** 26 };

interface Instance {
  readonly heap: Heap;
  readonly wasm: Exports;
}

function instantiate(module: WebAssembly.Module): Instance {
  const heap = new Heap();
  return {
    heap,
    wasm: new WebAssembly.Instance(module, { env: { memory: heap.memory } }).exports as unknown as Exports,
  };
}

/** The kernels check no bounds, so a wrong length would silently spoil a neighbour. */
function bytesOf(x: Block, y: Block): number {
  if (x.length !== y.length) throw new Error(`Vectors of ${x.length} and ${y.length} entries were combined.`);
  return ENTRY * x.length;
}

class WasmKernels implements Kernels {
  readonly coarsening: WasmCoarsening;
  private readonly heap: Heap;
  private readonly wasm: Exports;
  /** Room to pass a basis: one number and one address for each of its vectors. */
  private list = { capacity: 0, numbers: 0, addresses: 0 };

  constructor(
    { heap, wasm }: Instance,
    private recycle?: (instance: Instance) => void,
  ) {
    this.heap = heap;
    this.wasm = wasm;
    this.coarsening = new WasmCoarsening(wasm, heap);
    this.reserve(64);
  }

  allocate(length: number, isBlank?: boolean): Block {
    return { length, address: this.heap.allocate(ENTRY * length, isBlank) };
  }

  free(x: Block): void {
    this.heap.free(x.address);
  }

  slice(x: Block, from: number, length: number): Block {
    return { length, address: x.address + ENTRY * from };
  }

  view(x: Block): Float64Array {
    return this.heap.floats(x.address, x.length);
  }

  scale(alpha: number, x: Block, out: Block): void {
    this.wasm.scale(bytesOf(x, out), alpha, x.address, out.address);
  }

  axpby(alpha: number, x: Block, beta: number, y: Block, out: Block): void {
    this.wasm.axpby(bytesOf(x, out), alpha, x.address, beta, y.address, out.address);
  }

  dot(x: Block, y: Block): number {
    return this.wasm.dot(bytesOf(x, y), x.address, y.address);
  }

  step(alpha: number, p: Block, q: Block, x: Block, r: Block): number {
    return this.wasm.step(bytesOf(x, r), alpha, p.address, q.address, x.address, r.address);
  }

  dots(basis: readonly Block[], w: Block): Float64Array {
    if (basis.length === 1) return Float64Array.of(this.dot(basis[0], w));
    const sums = this.pass(basis);
    this.wasm.dots(bytesOf(basis[0] ?? w, w), basis.length, this.list.addresses, w.address, this.list.numbers);
    return sums.slice();
  }

  accumulate(coefficients: Float64Array, basis: readonly Block[], w: Block): number {
    this.pass(basis).set(coefficients.subarray(0, basis.length));
    const { numbers, addresses } = this.list;
    return this.wasm.accumulate(bytesOf(basis[0] ?? w, w), basis.length, numbers, addresses, w.address);
  }

  loadMatrix(matrix: Csr): Task<MatrixKernel & Sized> {
    return Arena.load(this.heap, (arena) => loadMatrix(this.wasm, arena, matrix));
  }

  loadFactors(factors: Factors): Task<FactorKernel & Sized> {
    return Arena.load(this.heap, (arena) => loadFactors(this.wasm, arena, factors));
  }

  release(): void {
    this.recycle?.({ heap: this.heap.handOn(), wasm: this.wasm });
    this.recycle = undefined;
  }

  /** Writes a basis into the list, and returns a window on its numbers. */
  private pass(basis: readonly Block[]): Float64Array {
    if (basis.length > this.list.capacity) this.reserve(2 * basis.length);
    const addresses = this.heap.words(this.list.addresses, basis.length);
    for (let j = 0; j < basis.length; j++) addresses[j] = basis[j].address;
    return this.heap.floats(this.list.numbers, basis.length);
  }

  private reserve(capacity: number): void {
    const numbers = this.heap.allocate((ENTRY + 4) * capacity);
    this.heap.free(this.list.numbers);
    this.list = { capacity, numbers, addresses: numbers + ENTRY * capacity };
  }
}

/**
 * The SIMD kernels, from the compiled build/kernels.wasm. Released memories are used again: Chromium has addresses for
 * only about 125 in a page and its workers together, and one worker's garbage is not collected when another runs short.
 */
export function wasmBackend(module: WebAssembly.Module): Backend {
  const spares: Instance[] = [];
  const recycle = (instance: Instance): void => {
    const bytes = [...spares, instance].reduce((sum, { heap }) => sum + heap.memory.buffer.byteLength, 0);
    if (spares.length < SPARES.count && bytes <= SPARES.bytes) spares.push(instance);
  };
  return () => new WasmKernels(spares.pop() ?? instantiate(module), recycle);
}
