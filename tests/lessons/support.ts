import { readFileSync } from "node:fs";
import { vi } from "vitest";
import { baseOf, hasPolynomial } from "../../src/experiment/experiment.ts";
import { isAskedFor, seenBy } from "../../src/experiment/running/edges.ts";
import { finish } from "../../src/numerics/task.ts";
import { createHandlers } from "../../src/workers/handlers.ts";
import { backends } from "../support/backends.ts";

// The screen's state asks for the colour scheme as it loads.
vi.stubGlobal("matchMedia", () => ({ matches: false }));
export const { isShown, selectedRun } = await import("../../src/ui/state/view.ts");

const handlers = createHandlers(backends.wasm, () => new Uint8Array());
const job = (kind, input) => finish(handlers[kind](input, () => {}));
const known = new Map();

function factsOf(source, stop, run) {
  const solved = job("solve", { source, stop, run, curves: [] });
  const spectrum = job("spectrum", { source, base: baseOf(run) });
  const [polynomial, points] = [solved.design?.polynomial, spectrum.values];
  return { solved, spectrum, image: hasPolynomial(run) ? polynomial && job("image", { polynomial, points }) : points };
}

/** As on the page, they are there only while a bound asks for them. */
function withEdges(facts, source, run, view) {
  return {
    ...facts,
    get edges() {
      return isAskedFor(view, "edges") ? job("edges", { source, ...seenBy(run) }) : undefined;
    },
    get estimatedEdges() {
      return isAskedFor(view, "estimated-edges") ? job("estimated-edges", facts.solved) : undefined;
    },
  };
}

/** Runs experiments by the jobs that the page gives its workers. */
export const examiner = {
  isShown,
  solve: async ({ problem, rhs, x0, stop, runs, view }) =>
    runs.map((run, index) => {
      const key = JSON.stringify([problem, rhs, x0, stop, run]);
      if (!known.has(key)) known.set(key, factsOf({ problem, rhs, x0, files: {} }, stop, run));
      return index === selectedRun({ runs, view })
        ? withEdges(known.get(key), { problem, rhs, x0, files: {} }, run, view)
        : known.get(key);
    }),
};

/** The manual's example. It is a file of version 1, which every later lab must read as it is. */
export const EXAMPLE = readFileSync(new URL("example.md", import.meta.url), "utf8");

export const lineOf = (text) => EXAMPLE.slice(0, EXAMPLE.indexOf(text)).split("\n").length;
