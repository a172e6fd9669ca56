// Fourteen weeks for a teacher. tests/lessons/semester.test.ts does each demonstration, and checks what it says.
import type { Experiment } from "../experiment/experiment.ts";
import { readExperiment } from "../experiment/schema/read.ts";

export interface Week {
  readonly topic: string;
  /** A screen for the projector, with what to do on it and what the room then sees. */
  readonly demonstration: { readonly experiment: Experiment; readonly words: string };
  /** Ids in the course. */
  readonly lessons: readonly string[];
  readonly homework: string;
}

const poisson = (points: number): object => ({ id: "poisson", grid: [points, points] });
const run = (solver: string | object, preconditioner?: object): object => ({
  solver: typeof solver === "string" ? { id: solver } : solver,
  preconditioner,
});
const SUPPLIED = { rhs: { id: "supplied" }, stop: { tolerance: 1e-8 } };

function show(
  words: string,
  fields: object,
  panels: readonly string[],
  controls: readonly string[],
  view: object = {},
): Week["demonstration"] {
  return { words, experiment: readExperiment({ version: 1, ...fields, view: { panels, controls, ...view } }) };
}

export const WEEKS: readonly Week[] = [
  {
    topic: "Splittings",
    demonstration: show(
      "Drag ω from 1 to about 1.7. SOR leaves Jacobi and Gauss–Seidel far behind. Go on towards 2, and it slows down again.",
      {
        problem: poisson(15),
        runs: [run("jacobi-iteration"), run("gauss-seidel"), run({ id: "sor-iteration", omega: 1 })],
      },
      ["convergence", "iteration-matrix"],
      ["solver.omega"],
      { run: 2 },
    ),
    lessons: ["start-here", "stationary-methods"],
    homework: "write-jacobi",
  },
  {
    topic: "Krylov subspaces",
    demonstration: show(
      "Move the step from 1 upwards. From a point source, each product reaches one node further, and the polynomial gains a root.",
      { problem: poisson(15), rhs: { id: "point" }, runs: [run("gmres")] },
      ["basis", "polynomial"],
      ["step"],
      { step: 1 },
    ),
    lessons: ["krylov-subspaces"],
    homework: "solver-is-a-polynomial",
  },
  {
    topic: "Steepest descent and CG",
    demonstration: show(
      "Refine the grid from 15 to 31, which halves h. Steepest descent needs about four times the steps, and CG about twice.",
      { problem: poisson(15), stop: { maxIterations: 3000 }, runs: [run("steepest-descent"), run("cg")] },
      ["convergence", "polynomial"],
      ["problem.grid", "step"],
      { run: 1 },
    ),
    lessons: ["beating-the-bound"],
    homework: "write-steepest-descent",
  },
  {
    topic: "CG in floating point",
    demonstration: show(
      "Drag ρ from 1 down to 0.9. The runs part, and plain CG needs more steps than there are unknowns.",
      {
        problem: { id: "gallery", name: "strakos", rho: 1 },
        ...SUPPLIED,
        runs: [run("cg"), run({ id: "cg", reorthogonalise: true })],
      },
      ["convergence", "ritz"],
      ["problem.rho", "step"],
      { run: 0, step: 40 },
    ),
    lessons: ["ghosts"],
    homework: "write-cg",
  },
  {
    topic: "GMRES",
    demonstration: show(
      "Switch the matrix from the disc to the arc. The eigenvalues now bend round zero, and GMRES needs over four times the steps.",
      { problem: { id: "gallery", name: "tb-35.1" }, ...SUPPLIED, runs: [run("gmres")] },
      ["convergence", "polynomial"],
      ["problem.name", "step"],
    ),
    lessons: ["any-curve"],
    homework: "write-gmres",
  },
  {
    topic: "Short recurrences",
    demonstration: show(
      "Compare the curves: BiCG has spikes, QMR smooths them, and GMRES lies under both. Then plot them against products with A, of which GMRES takes half.",
      {
        problem: {
          id: "convection-diffusion",
          grid: [31, 31],
          velocity: [40, 40],
          scheme: "upwind",
          profile: "recirculating",
        },
        ...SUPPLIED,
        runs: [run("gmres"), run("bicg"), run("qmr")],
      },
      ["convergence"],
      ["problem.velocity"],
      { run: 2 },
    ),
    lessons: ["double-glazing"],
    homework: "no-method-wins",
  },
  {
    topic: "Preconditioning",
    demonstration: show(
      "Drag ω of SSOR from 1 to about 1.7. κ falls, and so do the steps. Jacobi changes nothing here, since the diagonal is constant.",
      { problem: poisson(31), runs: [run("cg"), run("cg", { id: "jacobi" }), run("cg", { id: "ssor" })] },
      ["convergence", "spectrum"],
      ["preconditioner.omega"],
      { run: 2 },
    ),
    lessons: ["mesh-and-residuals"],
    homework: "find-the-mistake",
  },
  {
    topic: "Incomplete factorisations",
    demonstration: show(
      "Raise the level of fill from 0 to 4. The factor grows diagonal by diagonal, and the steps fall to less than half.",
      { problem: poisson(24), runs: [run("cg"), run("cg", { id: "ic" })] },
      ["convergence", "factor"],
      ["preconditioner.level"],
      { run: 1 },
    ),
    lessons: ["what-fill-buys"],
    homework: "zero-diagonal",
  },
  {
    topic: "Polynomial preconditioners",
    demonstration: show(
      "Raise the degree from 1 to 10. The steps and the inner products fall to a third or less, and the products with A do not fall.",
      { problem: poisson(31), runs: [run("cg"), run("cg", { id: "chebyshev", degree: 1 })] },
      ["convergence", "polynomial", "spectrum"],
      ["preconditioner.degree"],
      { run: 1 },
    ),
    lessons: ["three-polynomials", "best-interval"],
    homework: "write-chebyshev",
  },
  {
    topic: "Indefinite and complex spectra",
    demonstration: show(
      "Raise the wavenumber from 0 to 15. Eigenvalues cross zero: CG stops at a wrong sign, and MINRES goes on.",
      { problem: { id: "helmholtz", grid: [31, 31], wavenumber: 0 }, runs: [run("cg"), run("minres")] },
      ["convergence", "spectrum"],
      ["problem.wavenumber"],
      { run: 1 },
    ),
    lessons: ["helmholtz"],
    homework: "convection-diffusion",
  },
  {
    topic: "Smoothing, and two grids",
    demonstration: show(
      "Move the step from 0 to 20. The error soon becomes smooth, and then hardly shrinks.",
      {
        problem: poisson(31),
        rhs: { id: "zero" },
        x0: { id: "random" },
        stop: { maxIterations: 60 },
        runs: [run("gauss-seidel")],
      },
      ["solution", "convergence"],
      ["step"],
      { step: 0, solution: { field: "error" }, convergence: { y: "error" } },
    ),
    lessons: ["smoothing"],
    homework: "write-two-grids",
  },
  {
    topic: "Multigrid",
    demonstration: show(
      "Refine the grid from 15 to 255. Plain CG needs over ten times the steps, and multigrid at most two more.",
      { problem: poisson(15), runs: [run("cg"), run("cg", { id: "multigrid" })] },
      ["convergence", "cycle"],
      ["problem.grid"],
      { run: 1 },
    ),
    lessons: ["mesh-independence", "anisotropy"],
    homework: "where-multigrid-fails",
  },
  {
    topic: "Domain decomposition",
    demonstration: show(
      "Raise the overlap from 0 to 2, and the steps fall. Then tick the coarse space: the smallest eigenvalues go, and the steps fall again.",
      { problem: poisson(31), runs: [run("cg"), run("cg", { id: "schwarz", across: 8, up: 8 })] },
      ["convergence", "spectrum"],
      ["preconditioner.overlap", "preconditioner.coarse"],
      { run: 1 },
    ),
    lessons: ["domains"],
    homework: "write-schwarz",
  },
  {
    topic: "Saddle points",
    demonstration: show(
      "The exact Schur complement leaves three eigenvalues, so MINRES takes three steps. Switch it to the identity: two of them spread into clusters, and MINRES still takes a fraction of the steps that it needs alone.",
      { problem: { id: "stokes", cells: 12 }, ...SUPPLIED, runs: [run("minres"), run("minres", { id: "block" })] },
      ["convergence", "spectrum"],
      ["preconditioner.schur", "problem.cells"],
      { run: 1 },
    ),
    lessons: ["saddle-points"],
    homework: "write-blocks",
  },
];
