import { interpreter, scripted } from "../core/code/script.ts";
import { defineSolver } from "../core/solver.ts";

const CG = `% Conjugate gradients.
r = b - A*x;
z = precondition(r);
p = z;  rho = r'*z;
while true
  q = A*p;
  alpha = rho/(p'*q);
  x = x + alpha*p;
  r = r - alpha*q;
  report(x);  % the lab ends the run
  z = precondition(r);
  next = r'*z;
  p = z + (next/rho)*p;
  rho = next;
end
`;

export const ownSolver = defineSolver({
  ...scripted(CG),
  id: "own",
  name: "Your code",
  summary: "Write a solver in MATLAB or Octave.",
  kinds: ["system", "deblurring", "least-squares"],
  needs: {},
  about: {
    idea: "A script is given A, b, the start x and precondition(r), and calls report(x) after each step. The lab measures that x and decides when the run ends, so code cannot claim to have converged. Beside a built-in run, it names the first step at which the two part.",
    formulas: [String.raw`r_k = b - Ax_k`],
    fails: "Its residual polynomial is drawn only if it uses A through products alone.",
    cost: "The lab counts its products with A and its inner products. It is interpreted, so its time says nothing of the method.",
    sources: [],
    trial: {
      problem: { id: "poisson", grid: [40, 30] },
      runs: [{ solver: { id: "cg" } }, { solver: { id: "own", code: CG } }],
    },
  },
  theory: () => ({
    rule: "unknown",
    polynomialIn: { none: "The lab cannot see into code that runs within another solver." },
    // Or at least the lab cannot tell that it is not.
    isFlexible: true,
  }),

  *iterate(context, script) {
    yield* (yield* interpreter()).iterationOf(script, context);
  },
});
