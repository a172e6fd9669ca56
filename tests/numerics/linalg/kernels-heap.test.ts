import fc from "fast-check";
import { expect, test } from "vitest";
import { Refusal } from "../../../src/numerics/errors.ts";
import { Arena, Heap } from "../../../src/numerics/linalg/kernels/heap.ts";

test("blocks start as zeros, never overlap, and all return to the heap, in whatever order they are freed", () => {
  const actions = fc.array(fc.record({ length: fc.nat(6000), free: fc.option(fc.nat(), { freq: 2 }) }), {
    size: "large",
  });
  const property = fc.property(actions, (list) => {
    const heap = new Heap();
    const first = heap.allocate(8);
    const live: { address: number; length: number }[] = [];
    const release = (index: number) => {
      const [{ address, length }] = live.splice(index, 1);
      expect(heap.floats(address, length).every((value) => value === address)).toBe(true);
      heap.floats(address, length).fill(NaN);
      heap.free(address);
    };
    for (const { length, free } of list) {
      const address = heap.allocate(8 * length);
      expect(heap.floats(address, length).every((value) => value === 0)).toBe(true);
      heap.floats(address, length).fill(address);
      live.push({ address, length });
      if (free !== null) release(free % live.length);
    }
    while (live.length) release(live.length >> 1);
    heap.free(first);
    expect(heap.allocate(heap.memory.buffer.byteLength)).toBe(first);
  });
  fc.assert(property, { seed: 1983, numRuns: 40 });
});

test("running out of memory is a refusal, and the heap goes on working", () => {
  const heap = new Heap(2 ** 20);
  const block = heap.allocate(600_000);
  expect(() => heap.allocate(600_000)).toThrow(Refusal);
  expect(() => new Heap().allocate(2 ** 32)).toThrow(/memory/);
  heap.free(block);
  expect(heap.allocate(900_000)).toBe(block);
});

test("a cancelled load frees what it took", () => {
  const heap = new Heap();
  let taken = 0;
  const task = Arena.load(heap, function* (arena) {
    taken = arena.allocate(1000);
    yield;
    return taken;
  });
  task.next();
  task.return(0);
  expect(heap.allocate(1000)).toBe(taken);
});
