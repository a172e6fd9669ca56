export interface Chapter {
  readonly title: string;
  /** The names of files in course/. Links and stored progress rely on them. */
  readonly lessons: readonly string[];
}

/** In the order of a semester. */
export const CHAPTERS: readonly Chapter[] = [
  { title: "Iterations and splittings", lessons: ["start-here", "stationary-methods"] },
  { title: "Krylov subspaces", lessons: ["krylov-subspaces", "solver-is-a-polynomial"] },
  { title: "Conjugate gradients", lessons: ["beating-the-bound", "ghosts"] },
  { title: "GMRES and its kin", lessons: ["any-curve", "double-glazing", "no-method-wins"] },
  { title: "Preconditioning", lessons: ["mesh-and-residuals", "what-fill-buys", "zero-diagonal"] },
  {
    title: "Polynomial preconditioners",
    lessons: ["three-polynomials", "best-interval", "helmholtz", "convection-diffusion"],
  },
  {
    title: "Multigrid and domains",
    lessons: ["smoothing", "mesh-independence", "anisotropy", "where-multigrid-fails", "domains"],
  },
  { title: "Saddle points", lessons: ["saddle-points"] },
  {
    title: "Programming homework",
    lessons: [
      "write-jacobi",
      "write-steepest-descent",
      "write-cg",
      "write-gmres",
      "write-chebyshev",
      "write-two-grids",
      "write-schwarz",
      "write-blocks",
      "find-the-mistake",
    ],
  },
];

/** These follow the papers, and no textbook. */
export const FURTHER_READING: readonly Chapter[] = [
  { title: "CG in depth", lessons: ["outliers-and-relaxation", "which-norm", "sweeps-first"] },
  {
    title: "Restarts and short recurrences",
    lessons: ["sweeps-before-gmres", "walking-in-circles", "short-memory", "eddy-currents"],
  },
  { title: "When eigenvalues mislead", lessons: ["field-of-values", "pseudospectra"] },
  {
    title: "More preconditioners",
    lessons: ["orderings", "flexible-cg", "solver-within-a-solver", "undoing-a-shift", "deflation"],
  },
  {
    title: "The same polynomials elsewhere",
    lessons: ["least-squares", "deblurring", "minimisation", "in-time", "one-pole"],
  },
];

export const COURSE: readonly string[] = [...CHAPTERS, ...FURTHER_READING].flatMap(({ lessons }) => lessons);
