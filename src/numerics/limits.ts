/** Sizes past which the lab refuses, before it allocates anything large. docs/formats.md lists them. */
export const LIMITS = {
  unknowns: 2_000_000,
  nonzeros: 30_000_000,
  runs: 8,
  /** Preconditioners on top of one another. */
  nesting: 4,
  degree: 500,
  iterations: 100_000,
  /** A link's JSON, once inflated. */
  linkBytes: 4 * 2 ** 20,
  /** A GMRES basis, the fill of a factorisation, or a dense factorisation. */
  workspaceBytes: 2 ** 30,
} as const;
