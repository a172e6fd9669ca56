import { definePreconditioner } from "../../core/preconditioner.ts";
import { formatNumber } from "../../format.ts";
import { randomArray, stream } from "../../linalg/random.ts";
import { normOf } from "../../linalg/values.ts";
import { base, SEED } from "../../toolkit/parameters.ts";
import { CHEN, inexactness, NOTAY } from "./inexactness.ts";

export const noise = definePreconditioner({
  id: "noise",
  name: "Noise",
  family: "Changing from step to step",
  summary: "Spoils each residual by a random error, as an inexact solve would.",
  parameters: {
    size: { ...inexactness, label: "Error ε", help: "The size of the error, against that of r.", default: 0.1 },
    seed: SEED,
    base: { ...base, help: "A preconditioner M, which is applied to the spoilt residual." },
    drift: {
      kind: "flag",
      label: "Trace the drift",
      help: "Also solves with ε = 0. The panel “Inside the solver” shows how far apart the two residuals are.",
      default: false,
      rare: true,
    },
  },
  about: {
    idea: "A model of any preconditioner that is applied inexactly: the error has a known size and no structure. It shows what a solver can bear, apart from the details of an inner iteration. At a fixed step, the residual of BiCGStab drifts from that of the exact run in proportion to ε.",
    formulas: [
      String.raw`z = M^{-1}\left(r + \varepsilon\,\|r\|\,\frac{f}{\|f\|}\right), \qquad f \text{ random, and new at each step}`,
    ],
    fails: "It is meant to do harm. CG suffers from a few percent, while flexible CG bears half.",
    cost: "Two norms and an update, and whatever M costs.",
    sources: [NOTAY, CHEN],
    trial: {
      problem: { id: "variable-diffusion", grid: [24, 24] },
      runs: [{ solver: { id: "cg" } }, { solver: { id: "fcg" }, preconditioner: { id: "noise", base: { id: "ic" } } }],
    },
  },
  label: (values, labelOf) =>
    `Noise, ε = ${formatNumber(values.size)}${values.base ? `, on ${labelOf(undefined, values.base)}` : ""}`,
  picturedAs: (values) => ({ preconditioner: values.base }),
  driftsFrom: (values) => (values.drift ? { preconditioner: values.base } : undefined),

  *setUp({ size, seed, base: spec }, system) {
    const { plan: under } = yield* system.setUp(spec);
    return {
      base: under,
      form: "changing",
      isComplex: under.isComplex,
      isHermitian: false,
      sign: under.sign,
      report: under.form === "identity" ? { figures: { inexactness: size } } : undefined,
      bind(space, A) {
        const [solve, spoilt, random] = [under.bind(space, A), space.vector(), stream(seed)];
        // The first n numbers are the random right-hand side of the same seed.
        randomArray(space.length, random);
        return function* (r, z) {
          const f = { re: randomArray(space.length, random) };
          space.write(f, spoilt);
          space.axpby(1, r, (size * space.norm(r)) / normOf(f), spoilt);
          yield* solve(spoilt, z);
        };
      },
    };
  },
});
