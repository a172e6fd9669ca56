/** What an experiment can be exported as, with the end of each file's name. */
export const TARGETS = {
  scipy: { name: "SciPy", ending: "_scipy.py" },
  matlab: { name: "MATLAB", ending: ".m" },
  petsc: { name: "PETSc", ending: "_petsc.py" },
  matrix: { name: "Matrix", ending: ".mtx" },
  rhs: { name: "Right-hand side", ending: "_rhs.mtx" },
} as const;

export type Target = keyof typeof TARGETS;
