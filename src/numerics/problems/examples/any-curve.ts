import type { Spec } from "../../core/parameters.ts";
import { defineProblem } from "../../core/problem-descriptor.ts";
import type { Eigensystem } from "../../core/problem.ts";
import { plural } from "../../format.ts";
import { abs, fromJson, type JsonScalar } from "../../linalg/complex.ts";
import { buildCsr } from "../../linalg/sparse/builder.ts";
import { modulusAt, unitVector, valuesFromJson } from "../../linalg/values.ts";
import type { Task } from "../../task.ts";

/** A step that gains nothing would make the matrix singular, so each gains this share at least. */
const LEAST_GAIN = 1e-8;

function check({ residuals, eigenvalues }: Spec): { field: string; message: string } | undefined {
  const [curve, given] = [residuals as number[], eigenvalues as JsonScalar[] | undefined];
  const unfit = curve.findIndex((value, k) => value <= 0 || value > curve[k - 1]);
  if (unfit >= 0)
    return {
      field: `residuals.${unfit}`,
      message: "each residual must be above 0, and no greater than the one before",
    };
  if (given && given.length !== curve.length)
    return {
      field: "eigenvalues",
      message: `${plural(curve.length, "residual")} need as many eigenvalues, not ${given.length}`,
    };
  const zero = given?.findIndex((value) => abs(fromJson(value)) === 0) ?? -1;
  return zero < 0 ? undefined : { field: `eigenvalues.${zero}`, message: "an eigenvalue cannot be 0" };
}

export const anyCurve = defineProblem({
  id: "any-curve",
  name: "Any GMRES curve",
  family: "Spectra and counterexamples",
  summary: "Draw a curve and pick the eigenvalues: there is a matrix that has both.",
  equation: "A x = e₁",
  parameters: {
    residuals: {
      kind: "curve",
      longest: 100,
      label: "Residuals",
      help: "What GMRES is to leave after 0, 1, … n − 1 steps. Step n leaves 0.",
      default: [1, 1, 1, 0.5, 0.5, 0.5, 0.01, 0.01],
      initial: [1, 0.1, 0.1, 0.1, 0.1, 0.001, 0.001, 0.001, 1e-4, 1e-5],
    },
    eigenvalues: { kind: "spectrum", label: "Eigenvalues", absent: "All 1" },
  },
  opening: {
    suits: "nonsymmetric",
    rhs: { id: "supplied" },
    runs: [{ solver: { id: "gmres" } }],
    view: { panels: ["convergence", "spectrum"] },
  },
  about: {
    idea: "Eigenvalues alone say nothing of GMRES. For any falling curve and any nonzero eigenvalues there is a matrix with both. This one is lower bidiagonal, so its eigenvalues stand on its diagonal, and from b = e₁ Arnoldi's process returns the matrix itself. The entries under the diagonal then set each step's gain.",
    formulas: [
      String.raw`a_{k+1,k} = |\lambda_k|\,\frac{F_k}{F_{k-1}}, \qquad F_k = \frac{f_k}{\sqrt{1 - (f_k/f_{k-1})^2}}, \qquad F_0 = f_0`,
    ],
    fails:
      "The curve holds for b = e₁ and full GMRES. A flat step gains 10⁻⁸, and makes the matrix very far from normal.",
    cost: "Two entries a row.",
    sources: ["A. Greenbaum, V. Pták and Z. Strakoš, Any nonincreasing convergence curve is possible for GMRES"],
  },

  check,

  *create({ residuals: f, eigenvalues }) {
    const n = f.length;
    const values = valuesFromJson(eigenvalues ?? f.map(() => 1));
    // g is the curve of GMRES, and F that of FOM.
    let [g, F] = [1, 1];
    const matrix = yield* buildCsr({ rows: n, cols: n, isComplex: values.im !== undefined }, (row, k) => {
      if (k > 0) {
        const q = Math.min(f[k] / (f[0] * g), 1 - LEAST_GAIN);
        const next = (g *= q) / Math.sqrt((1 - q) * (1 + q));
        row.add(k - 1, (modulusAt(values, k - 1) * next) / F);
        F = next;
      }
      row.add(k, values.re[k], values.im?.[k]);
    });
    return {
      matrix,
      rhs: unitVector(n, 0),
      *closedForm(): Task<Eigensystem> {
        return { values };
      },
    };
  },
});
