import { Refusal } from "../../errors.ts";
import { formatBytes } from "../../format.ts";
import type { Task } from "../../task.ts";
import type { Part, Sized } from "./kernels.ts";

/** In bytes. */
export type Address = number;

/** What a part of a vector is in a wasm memory. */
export interface Block extends Part {
  readonly address: Address;
}

const PAGE = 2 ** 16;
const CACHE_LINE = 64;
/** All that 32-bit addresses reach, less a page, so that the end of a block is an address too. */
const MOST_BYTES = 2 ** 32 - PAGE;

/**
 * Caches place an address by its last twelve bits. Arrays a multiple of 4 kB apart would compete for the same places,
 * so large blocks take five cache lines more than such a multiple.
 */
function blockSize(bytes: number): number {
  if (bytes < PAGE / 4) return Math.max(1, Math.ceil(bytes / CACHE_LINE)) * CACHE_LINE;
  return Math.ceil(bytes / 4096) * 4096 + 5 * CACHE_LINE;
}

/** A wasm memory and its allocator. Blocks can be freed in any order, and free neighbours merge. */
export class Heap {
  private buffer: ArrayBuffer;
  private isHandedOn = false;
  /** 0 for a block that was freed. Deleting and setting one key again and again makes a large Map slow. */
  private readonly sizes = new Map<Address, number>();
  /** The free stretches, by address. The last one has no end, and 0 is never an address. */
  private readonly gaps = [{ start: CACHE_LINE, end: Infinity }];
  /** Memory from here on has never been handed out, so it is zero. */
  private untouched = 0;

  constructor(
    private readonly limit = MOST_BYTES,
    readonly memory = new WebAssembly.Memory({ initial: 1 }),
  ) {
    this.buffer = memory.buffer;
  }

  /** An empty heap in the same memory. This one allocates no more, and freeing its blocks does nothing. */
  handOn(): Heap {
    this.isHandedOn = true;
    const next = new Heap(this.limit, this.memory);
    next.untouched = this.untouched;
    return next;
  }

  /** A block of zeros, or if it `isBlank` of whatever was there. */
  allocate(bytes: number, isBlank = false): Address {
    if (this.isHandedOn) throw new Error("The kernels were used after they were released.");
    const size = blockSize(bytes);
    const index = this.gaps.findIndex(({ start, end }) => end - start >= size);
    const gap = this.gaps[index];
    const [address, end] = [gap.start, gap.start + size];
    if (end > this.buffer.byteLength) this.growTo(end);
    if (end === gap.end) this.gaps.splice(index, 1);
    else gap.start = end;
    this.sizes.set(address, size);
    if (!isBlank && address < this.untouched)
      new Uint8Array(this.buffer, address, Math.min(end, this.untouched) - address).fill(0);
    this.untouched = Math.max(this.untouched, end);
    return address;
  }

  free(address: Address): void {
    const size = this.sizes.get(address);
    if (!size) return;
    this.sizes.set(address, 0);
    const { gaps } = this;
    const index = gaps.findIndex(({ start }) => start > address);
    if (gaps[index].start === address + size) gaps[index].start = address;
    else gaps.splice(index, 0, { start: address, end: address + size });
    if (index > 0 && gaps[index - 1].end === address) gaps[index - 1].end = gaps.splice(index, 1)[0].end;
  }

  /** A window that is good until the next allocation, by anyone: never keep one across a `yield`. */
  floats(address: Address, length: number): Float64Array {
    return new Float64Array(this.buffer, address, length);
  }

  words(address: Address, length: number): Uint32Array {
    return new Uint32Array(this.buffer, address, length);
  }

  /** Doubles the memory if it can, since growing is slow and pages cost nothing until they are written. */
  private growTo(bytes: number): void {
    const now = this.buffer.byteLength;
    for (const wanted of [Math.max(bytes, Math.min(2 * now, now + 2 ** 26)), bytes]) {
      if (wanted > this.limit) continue;
      try {
        this.memory.grow(Math.ceil((wanted - now) / PAGE));
        this.buffer = this.memory.buffer;
        return;
      } catch (error) {
        if (!(error instanceof RangeError)) throw error;
      }
    }
    throw new Refusal(`This run needs more than the ${formatBytes(now)} of memory that it could get.`);
  }
}

/** Blocks that are freed together. */
export class Arena {
  private readonly blocks = new Map<Address, number>();

  private constructor(readonly heap: Heap) {}

  /** Runs a task that loads something into a new arena, and adds its size. If it fails or is cancelled, the arena is freed. */
  static *load<T extends object>(heap: Heap, load: (arena: Arena) => Task<T>): Task<T & Sized> {
    const arena = new Arena(heap);
    let loaded: T | undefined;
    try {
      return Object.assign((loaded = yield* load(arena)), { bytes: arena.bytes });
    } finally {
      if (loaded === undefined) arena.freeAll();
    }
  }

  /** Lends a task a new arena, and frees it however the task ends. */
  static *briefly<T>(heap: Heap, action: (arena: Arena) => Task<T>): Task<T> {
    const arena = new Arena(heap);
    try {
      return yield* action(arena);
    } finally {
      arena.freeAll();
    }
  }

  get bytes(): number {
    return [...this.blocks.values()].reduce((sum, bytes) => sum + bytes, 0);
  }

  allocate(bytes: number, isBlank?: boolean): Address {
    const address = this.heap.allocate(bytes, isBlank);
    this.blocks.set(address, bytes);
    return address;
  }

  /** A block that holds these 32-bit words. */
  record(words: readonly number[]): Address {
    const address = this.allocate(4 * words.length);
    this.heap.words(address, words.length).set(words);
    return address;
  }

  free(address: Address): void {
    if (this.blocks.delete(address)) this.heap.free(address);
  }

  freeAll(): void {
    for (const address of this.blocks.keys()) this.free(address);
  }
}
