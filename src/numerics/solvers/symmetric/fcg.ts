import { defineSolver } from "../../core/solver.ts";
import { LIMITS } from "../../limits.ts";
import { conj, div } from "../../linalg/complex.ts";
import type { Vector } from "../../linalg/space.ts";
import { expectPositive } from "./definiteness.ts";

/** How many earlier directions step i is made conjugate to. */
const RULES = {
  mixed: (i: number, m: number): number => Math.min(i, m, Math.max(1, i % (m + 1))),
  truncated: (i: number, m: number): number => Math.min(i, m),
  restarted: (i: number, m: number): number => i % (m + 1),
};

/** Flexible CG: it makes each direction conjugate to earlier ones outright, and so does not rely on a fixed M. */
export const fcg = defineSolver({
  id: "fcg",
  name: "Flexible CG",
  family: "Flexible",
  summary: "CG for a preconditioner that changes. The energy error never grows.",
  needs: { matrix: "definite", preconditioner: "definite" },
  parameters: {
    directions: {
      kind: "number",
      label: "Directions m",
      help: "The most earlier directions that are kept. One is enough unless some eigenvalues stand apart.",
      integer: true,
      min: 0,
      max: LIMITS.iterations,
      slider: [0, 200],
      logarithmic: true,
      default: 1,
    },
    rule: {
      kind: "choice",
      label: "When full",
      help: "Mixed keeps only the latest direction, and fills up again. Truncated drops the oldest. Restarted drops all.",
      options: { mixed: "Mixed", truncated: "Truncated", restarted: "Restarted" },
      default: "mixed",
      rare: true,
    },
  },
  about: {
    idea: "CG's short recurrence keeps its directions conjugate only because M is one fixed symmetric matrix. Flexible CG subtracts from each preconditioned residual its parts along the last few directions, whatever M did. A relative error ε in M⁻¹r then acts roughly as if κ were larger by (1 + ε)/(1 − ε). With a fixed M the iterates are those of CG.",
    formulas: [
      String.raw`w = M_i^{-1}r_i, \qquad d_i = w - \sum_{k=i-m_i}^{i-1} \frac{d_k^HAw}{d_k^HAd_k}\,d_k, \qquad x_{i+1} = x_i + \frac{d_i^Hr_i}{d_i^HAd_i}\,d_i`,
    ],
    fails:
      "With few directions it forgets an isolated eigenvalue that it had removed, and has to find it again and again.",
    cost: "One product with A, one application of M⁻¹, and three inner products plus one for each direction in use.",
    sources: ["Y. Notay, Flexible conjugate gradients"],
  },
  theory: ({ directions, rule }) => ({
    rule: "minimises",
    norm: "energy-error",
    over: directions === 0 ? 1 : rule === "restarted" ? directions + 1 : Infinity,
    isFlexible: true,
    // So many directions are a growing basis, with its limit on memory.
    basis: directions > 50 ? { cycle: Infinity, vectorsPerStep: 2 } : undefined,
  }),
  label: ({ directions, rule }) => `FCG(${directions})${rule === "mixed" ? "" : `, ${rule}`}`,

  *iterate({ space, A, M, x, r, sign, showBasis }, { directions, rule }) {
    const kept: { d: Vector; q: Vector; g: number }[] = [];
    for (let i = 0; ; i++) {
      const { d, q } = kept.length > directions ? kept.shift()! : { d: space.vector(), q: space.vector() };
      const earlier = kept.slice(kept.length - RULES[rule](i, directions));
      yield* M.apply(r, d);
      showBasis?.({ v: r, dual: M.isIdentity ? r : d, alternates: true });
      if (earlier.length > 0) {
        const [D, Q] = [earlier.map((each) => each.d), earlier.map((each) => each.q)];
        const shares = space.dots(Q, d).map((product, k) => div(product, -earlier[k].g));
        space.combine(shares, D, d); // d −= Σ (q_kᴴd/g_k) d_k
      }
      A.apply(d, q);
      const [{ re: g }, along] = space.dots([q, r], d); // g = dᴴAd
      yield* expectPositive(sign * g, "indefinite-matrix");
      kept.push({ d, q, g });
      yield { residualNorm: space.step(div(conj(along), g), d, q, x, r) };
    }
  },
});
