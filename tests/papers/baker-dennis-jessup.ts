// −Δu − D u_x stands in for the matrices of Baker, Dennis and Jessup, An Efficient Block Variant of GMRES.
export const convection = (N, D, criterion) => ({
  problem: { id: "convection-diffusion", grid: [N, N], velocity: [-D, 0] },
  rhs: { id: "ones" },
  stop: { tolerance: 1e-9, maxIterations: 3000, criterion },
});
export const gmres = (restart, side) => ({ id: "gmres", restart, side });
export const COUNTS = { relative: 0.02 };

export const lgmres = (restart, corrections, side) => ({ id: "lgmres", restart, corrections, side });
export const block = (restart, corrections, side) => ({ id: "block-lgmres", restart, corrections, side });

/** The columns of the table of passes, after GMRES(30). */
export const augmented = (side) => [
  lgmres(29, 1, side),
  block(15, 1, side),
  { ...block(15, 1, side), fillers: false },
  block(10, 2, side),
];
