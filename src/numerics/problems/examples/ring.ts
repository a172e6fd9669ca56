import { defineProblem } from "../../core/problem-descriptor.ts";
import { buildCsr } from "../../linalg/sparse/builder.ts";
import { GEURTS } from "../../toolkit/trials.ts";
import { sizeParameter } from "./size.ts";

const RADIUS = 0.9;

export const ring = defineProblem({
  id: "ring",
  name: "Periodic ring",
  family: "Spectra and counterexamples",
  summary: "Eigenvalues on an ellipse that opens from a segment to a circle.",
  equation: "xᵢ − 0.45((1 + μ)xᵢ₋₁ + (1 − μ)xᵢ₊₁) = bᵢ",
  parameters: {
    size: sizeParameter(64, 200, 400),
    share: { kind: "number", label: "Convection μ", min: 0, max: 1, slider: [0, 1], default: 0.3 },
  },
  opening: {
    suits: "nonsymmetric",
    runs: ["neumann", "chebyshev"].map((id) => ({
      solver: { id: "richardson", omega: 1 },
      preconditioner: { id, degree: 3, interval: "column-norm" },
    })),
  },
  about: {
    idea: "One implicit step of upwind convection and diffusion around a ring. The matrix is normal, so its eigenvalues decide. They lie within 0.9 of 1 whatever μ is, and yet Chebyshev's polynomial for that radius is small only near the real axis.",
    formulas: [String.raw`\lambda_j = 1 - 0.9\,(\cos\theta_j - i\mu\sin\theta_j), \qquad \theta_j = 2\pi j/n`],
    fails:
      "With the Chebyshev polynomial of degree 3, the plain iteration diverges from about μ = 0.5. Neumann's does not notice μ.",
    cost: "3 entries a row.",
    sources: [GEURTS],
  },

  *create({ size: n, share }) {
    const matrix = yield* buildCsr({ rows: n, cols: n }, (row, i) => {
      row.add(i, 1);
      row.add((i + n - 1) % n, -(RADIUS / 2) * (1 + share));
      if (share !== 1) row.add((i + 1) % n, -(RADIUS / 2) * (1 - share));
    });
    return { matrix };
  },
});
