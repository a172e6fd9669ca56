export interface Chapter {
  readonly title: string;
  /** The names of files in course/. Links and stored progress rely on them. */
  readonly lessons: readonly string[];
}

export const CHAPTERS: readonly Chapter[] = [
  { title: "The idea", lessons: ["start-here", "solver-is-a-polynomial"] },
  { title: "Polynomial preconditioners", lessons: ["three-polynomials", "best-interval"] },
  { title: "Harder spectra", lessons: ["helmholtz", "convection-diffusion"] },
  {
    title: "CG in depth",
    lessons: ["beating-the-bound", "outliers-and-relaxation", "mesh-and-residuals", "which-norm"],
  },
  { title: "Splittings", lessons: ["stationary-methods", "sweeps-first", "sweeps-before-gmres", "orderings"] },
  { title: "Restarts and short recurrences", lessons: ["walking-in-circles", "short-memory", "eddy-currents"] },
  { title: "When eigenvalues mislead", lessons: ["field-of-values", "pseudospectra"] },
  {
    title: "Preconditioners that change",
    lessons: ["flexible-cg", "solver-within-a-solver", "undoing-a-shift", "deflation"],
  },
  {
    title: "The same polynomials elsewhere",
    lessons: ["least-squares", "deblurring", "minimisation", "in-time", "one-pole"],
  },
  { title: "Incomplete factorisations", lessons: ["what-fill-buys", "zero-diagonal"] },
  { title: "Multigrid", lessons: ["smoothing", "mesh-independence", "anisotropy", "where-multigrid-fails"] },
  {
    title: "Programming homework",
    lessons: [
      "write-jacobi",
      "write-steepest-descent",
      "write-cg",
      "write-gmres",
      "write-chebyshev",
      "write-two-grids",
      "find-the-mistake",
    ],
  },
];

export const COURSE: readonly string[] = CHAPTERS.flatMap(({ lessons }) => lessons);
