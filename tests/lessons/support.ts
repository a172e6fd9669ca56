import { readFileSync } from "node:fs";

import { lookUp } from "../../src/experiment/run-spec.ts";
import { isAskedFor, seenBy } from "../../src/experiment/running/edges.ts";
import { basisShown, selectedRun } from "../../src/experiment/shown.ts";
import { checkLesson } from "../../src/lessons/check.ts";
import { readLesson } from "../../src/lessons/read.ts";
import { InputError } from "../../src/numerics/errors.ts";
import { finish } from "../../src/numerics/task.ts";
import { testHandlers } from "../support/handlers.ts";
import "../support/scripts.ts";

const handlers = testHandlers();
const job = (kind, input) => finish(handlers[kind](input, () => {}));
const known = new Map();

const once = (compute) => {
  let kept;
  return () => (kept ??= [compute()])[0];
};

/** A spectrum can cost far more than the solve, so it is computed only if a figure or a goal looks at it. */
function factsOf(source, stop, run) {
  let solved;
  try {
    solved = job("solve", { source, stop, run, curves: [] });
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
  const spectrum = once(() => job("spectrum", { source, base: lookUp(run).base }));
  const image = once(() => {
    const [polynomial, points] = [solved.design?.polynomial, spectrum().values];
    return lookUp(run).hasPolynomial ? polynomial && job("image", { polynomial, points }) : points;
  });
  return { solved, spectrum, image };
}

/** As on the page, edges and bases are there only for the selected run, and only while the view asks for them. */
function asOnPage({ solved, spectrum, image }, source, stop, run, view) {
  return {
    solved,
    get spectrum() {
      return spectrum();
    },
    get image() {
      return image();
    },
    get edges() {
      return isAskedFor(view, "edges") ? job("edges", { source, ...seenBy(lookUp(run)) }) : undefined;
    },
    get basis() {
      return ["orthogonality", "hessenberg"].includes(basisShown(view))
        ? job("basis", { source, stop, run })
        : undefined;
    },
    get powers() {
      return basisShown(view) === "powers" ? job("powers", { source, stop, run }) : undefined;
    },
    get estimatedEdges() {
      return isAskedFor(view, "estimated-edges") ? job("estimated-edges", solved) : undefined;
    },
  };
}

/** Runs experiments by the jobs that the page gives its workers. */
export async function solve({ problem, rhs, x0, stop, runs, view, files = {} }) {
  const texts = Object.entries(files).filter(([, text]) => typeof text === "string");
  const carried = texts.map(([path, text]) => [path, { blob: Buffer.from(text), stamp: text }]);
  const source = { problem, rhs, x0, files: Object.fromEntries(carried) };
  return runs.map((run, index) => {
    const key = JSON.stringify([problem, rhs, x0, files, stop, run]);
    if (!known.has(key)) known.set(key, factsOf(source, stop, run));
    const isSelected = index === selectedRun({ runs, view });
    return asOnPage(known.get(key), source, stop, run, isSelected ? view : {});
  });
}

/** The manual's example. It is a file of version 1, which every later lab must read as it is. */
export const EXAMPLE = readFileSync(new URL("example.md", import.meta.url), "utf8");

export const lineOf = (text) => EXAMPLE.slice(0, EXAMPLE.indexOf(text)).split("\n").length;

export const stepsOf = ({ titles, stepAt }) => titles.map((_, i) => stepAt(i).step);

/** What the editor lists. */
export async function findingsOf(text) {
  const { lesson, mistakes } = readLesson(text);
  return lesson ? checkLesson(lesson, solve) : mistakes;
}
