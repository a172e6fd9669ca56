import { expect } from "vitest";
import { CATALOGUE } from "../../src/experiment/catalogue.ts";
import { filesOf } from "../../src/experiment/running/files.ts";
import { LoadedProblem } from "../../src/experiment/running/loaded-problem.ts";
import { readExperiment, readRun } from "../../src/experiment/schema/read.ts";
import { writeMatrix } from "../../src/matrix-files/write.ts";
import { allEigenvalues } from "../../src/numerics/core/spectra/exact.ts";
import { listOf, valuesFromJson } from "../../src/numerics/linalg/values.ts";
import { evaluatePolynomial } from "../../src/numerics/polynomials/polynomial.ts";
import { finish } from "../../src/numerics/task.ts";
import { backends } from "./backends.ts";
import { runExperiment } from "./run.ts";

// A `setting` is an experiment without its version and its runs.

export const range = (length, entry = (i) => i) => Array.from({ length }, (_, i) => entry(i));
export const evenly = (from, to, count) => range(count, (i) => from + ((to - from) * i) / (count - 1));
export const diagonal = (eigenvalues) => ({ id: "diagonal", eigenvalues });
export const typed = (values) => ({ id: "values", values });

/** The result of a single run. A solver without parameters may be given by its id. */
export function solveOne(setting, solver, preconditioner, options) {
  const runs = [{ solver: typeof solver === "string" ? { id: solver } : solver, preconditioner }];
  return runExperiment({ ...setting, runs }, options).runs[0];
}

/** The steps of a run, which must converge. */
export function stepsOf(setting, solver, preconditioner) {
  const { status, message, iterations } = solveOne(setting, solver, preconditioner);
  expect(status, message).toBe("converged");
  return iterations;
}

/** Loads a setting, and runs the task that `action` makes of the loaded problem, its vectors and its stopping rule. */
export function withSetting(setting, action, backend = backends.wasm) {
  const experiment = readExperiment({ version: 1, ...setting, runs: [] });
  const files = filesOf(experiment);
  const loaded = finish(LoadedProblem.load(experiment.problem, { backend, files, catalogue: CATALOGUE }));
  try {
    return finish(loaded.withVectors(experiment, files, "", (vectors) => action(loaded, vectors, experiment.stop)));
  } finally {
    loaded.release();
  }
}

export function withPreconditioner(setting, preconditioner, action, backend) {
  const spec = readRun({ solver: { id: "gmres" }, preconditioner }).preconditioner;
  return withSetting(setting, (loaded) => loaded.system.with(spec, action), backend);
}

export function systemOf(setting) {
  return withSetting(setting, function* (loaded, { b, x0 }) {
    return { A: loaded.problem.matrix, facts: loaded.facts, b, x0, order: loaded.problem.reordering?.order };
  });
}

export const eigenvaluesOf = (setting, preconditioner) => withPreconditioner(setting, preconditioner, allEigenvalues);

export function designOf(preconditioner, setting = { problem: diagonal([1]) }) {
  return withPreconditioner(setting, preconditioner, function* ({ plan }) {
    return plan.design;
  });
}

/** p at some points, each a number or [re, im]. */
export const valuesAt = ({ polynomial }, points) =>
  finish(evaluatePolynomial(backends.wasm, polynomial, valuesFromJson(points)));

/** 1 − λp(λ) at some real points. */
export const residualAt = (design, points) => Array.from(valuesAt(design, points).re, (p, i) => 1 - points[i] * p);

/** The coefficients of a real p in powers of (λ − centre), by a Fourier transform on a circle. */
export function coefficientsOf(design, count, centre = 0) {
  const angles = range(count, (j) => (2 * Math.PI * j) / count);
  const circle = angles.map((t) => [centre + Math.cos(t), Math.sin(t)]);
  const samples = listOf(valuesAt(design, circle));
  const term = (k) => (sum, p, j) => sum + (p.re * Math.cos(k * angles[j]) + p.im * Math.sin(k * angles[j])) / count;
  return range(count, (k) => samples.reduce(term(k), 0));
}

/** The setting of a sparse matrix that no problem generates. */
export function fromMatrix(A) {
  return { problem: { id: "file", path: "A.mtx" }, files: { "A.mtx": finish(writeMatrix(A)).join("") } };
}

/** A copy of a real matrix, with `change(entry, i, j)` for each stored entry. */
export function mapEntries(A, change) {
  const re = A.re.slice();
  for (let i = 0; i < A.rows; i++) {
    for (let at = A.rowStart[i]; at < A.rowStart[i + 1]; at++) re[at] = change(re[at], i, A.column[at]);
  }
  return { ...A, re };
}

/** Compares a number or a list. The largest of the allowances that are given holds; with none, they must be equal. */
export function expectNear(actual, expected, { absolute = 0, relative = 0 } = {}) {
  const [got, wanted] = [actual, expected].map((each) => (typeof each === "number" ? [each] : Array.from(each)));
  const isNear = (x, i) => Math.abs(x - wanted[i]) <= Math.max(absolute, relative * Math.abs(wanted[i]));
  expect(got.map((x, i) => (isNear(x, i) ? wanted[i] : x))).toEqual(wanted);
}

/** How often a task yields, which measures its work. */
export const pausesOf = (task) => [...task].length;
