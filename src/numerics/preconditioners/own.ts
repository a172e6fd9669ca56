import { interpreter, scripted } from "../core/code/script.ts";
import { definePreconditioner } from "../core/preconditioner.ts";

export const ownScript = definePreconditioner({
  ...scripted(`% SSOR, as a matrix.
omega = 1.2;  % slider 0.1 1.9
D = diag(diag(A));
M = (D/omega + tril(A, -1))*(D\\(D/omega + triu(A, 1)));
`),
  id: "own",
  name: "Your code",
  summary: "Write a preconditioner in MATLAB or Octave.",
  about: {
    idea: "A script is given A, and leaves either a matrix M, which the lab factors once, or a handle apply that maps r to M⁻¹r. It then works wherever another preconditioner does: under every solver, as the base of a polynomial, or as a smoother.",
    formulas: [String.raw`z = M^{-1}r`],
    fails:
      "The lab tries a handle on three vectors, to see whether it is linear and symmetric. One that is not linear has no spectrum.",
    cost: "A matrix takes a banded factorisation. A handle's products with A are counted.",
    sources: [],
  },

  *setUp(script, system) {
    return yield* (yield* interpreter()).planOf(script, system);
  },
});
