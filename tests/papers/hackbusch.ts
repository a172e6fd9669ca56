// The model problem of W. Hackbusch, Conjugate Gradient Methods and Generalisations.

/** −Δu − cu with h = 1/32, and the solution x² + y². */
export const model = (c, stop = { tolerance: 1e-8 }) => ({
  problem: { id: "helmholtz", grid: [31, 31], wavenumber: Math.sqrt(c) },
  rhs: { id: "solution-smooth", shape: "paraboloid" },
  stop,
});

export const steps = (maxIterations) => ({ tolerance: 0, maxIterations });
export const ILU = { id: "five-point-ilu", omega: 1, shift: 5 };
export const SSOR = { id: "ssor", omega: 1.82126912 };
