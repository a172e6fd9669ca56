// This build beside another, such as the last release, through the library that each of them exports.
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import type * as library from "../../src/library.ts";
import { printTable } from "./table.ts";

export type Library = typeof library;

const poisson = (size: number) => ({ problem: { id: "poisson", grid: [size, size] } });
const flow = (size: number) => ({ problem: { id: "convection-diffusion", grid: [size, size], velocity: [60, 30] } });
const levelling = { problem: { id: "levelling", stations: 60, decades: 1 }, rhs: { id: "supplied" } };
const waves = { problem: { id: "helmholtz", grid: [48, 48], wavenumber: 15, walls: "absorbing" } };
const inexact = { id: "schwarz", tolerance: 0.1 };
const onJacobi = { id: "chebyshev", degree: 3, interval: "column-norm", base: { id: "jacobi" } };

/** A setting, a solver and a preconditioner: one of each mechanism. */
const CASES = {
  "CG, 64²": [poisson(64), { id: "cg" }],
  "CG, 256²": [poisson(256), { id: "cg" }],
  "CG, Chebyshev, 64²": [poisson(64), { id: "cg" }, { id: "chebyshev", degree: 10 }],
  "CG, IC(0), 200²": [poisson(200), { id: "cg" }, { id: "ic" }],
  "GMRES(30), 64²": [poisson(64), { id: "gmres", restart: 30 }],
  "LGMRES, 64²": [poisson(64), { id: "lgmres" }],
  "GMRES, its own polynomial, 64²": [poisson(64), { id: "gmres" }, { id: "gmres-polynomial", degree: 20 }],
  "BiCGStab, complex, 48²": [waves, { id: "bicgstab" }],
  "FGMRES, inner GMRES, 40²": [poisson(40), { id: "fgmres" }, { id: "inner-solver", until: "steps" }],
  "RPM, 20²": [poisson(20), { id: "rpm" }],
  "FCG, Schwarz to 0.1, 200²": [poisson(200), { id: "fcg" }, inexact],
  "FGMRES, Schwarz to 0.1, flow, 200²": [flow(200), { id: "fgmres" }, inexact],
  "FCG, Schwarz to 0.1, 256 boxes, 64²": [poisson(64), { id: "fcg" }, { ...inexact, across: 16, up: 16 }],
  "CG, exact Schwarz, 100²": [poisson(100), { id: "cg" }, { id: "schwarz" }],
  "CG, BPX, 255²": [poisson(255), { id: "cg" }, { id: "bpx" }],
  "CG, BPX, 1023²": [poisson(1023), { id: "cg" }, { id: "bpx" }],
  "CG, hierarchical basis, 63²": [poisson(63), { id: "cg" }, { id: "hierarchical-basis" }],
  CGLS: [levelling, { id: "cgls" }],
  "CGLS, MIQR": [levelling, { id: "cgls" }, { id: "miqr" }],
  "BDF2, heat": [{ problem: { id: "heat" } }, { id: "bdf2" }, onJacobi],
  "BDF2, Burgers": [{ problem: { id: "burgers" } }, { id: "bdf2" }, onJacobi],
  "Gradient method, logistic": [{ problem: { id: "logistic" }, stop: { maxIterations: 500 } }, { id: "gradient" }],
  "CG, Fiedler ordering": [{ problem: { id: "weighted-grid", grid: [40, 30], ordering: "fiedler" } }, { id: "cg" }],
};

const [LEAST_ROUNDS, MS_FOR_EACH] = [3, 3000];

/** The library that is built in a folder. */
export function libraryIn(folder: string): Promise<Library> {
  return import(/* @vite-ignore */ pathToFileURL(resolve(folder, "dist/library/index.js")).href);
}

export async function baseline(): Promise<void> {
  const { BASELINE, CASE = "" } = process.env;
  if (!BASELINE) return console.log("To compare with another build, name its folder in the variable BASELINE.");
  const libraries = await Promise.all([".", BASELINE].map(libraryIn));
  const chosen = Object.entries(CASES).filter(([name]) => name.includes(CASE));
  const rows = chosen.map(([name, [setting, solver, preconditioner]]) => {
    const experiment = { version: 1 as const, ...setting, runs: [{ solver, preconditioner }] };
    const [best, steps, start] = [[Infinity, Infinity], [0, 0], performance.now()];
    for (let round = 0; round < LEAST_ROUNDS || performance.now() - start < MS_FOR_EACH; round++) {
      libraries.forEach(({ run }, i) => {
        const before = performance.now();
        steps[i] = run(experiment).runs[0].iterations;
        best[i] = Math.min(best[i], performance.now() - before);
      });
    }
    const [now, then] = best.map((ms) => ms.toPrecision(ms < 1000 ? 3 : 4));
    return {
      Run: name,
      Steps: [...new Set(steps)].join(" and "),
      "This, ms": now,
      "Baseline, ms": then,
      Gain: `${(best[1] / best[0]).toFixed(2)}×`,
    };
  });
  printTable("Against another build, with assembly and set-up", rows);
}
