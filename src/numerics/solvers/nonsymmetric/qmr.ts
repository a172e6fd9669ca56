import { side, sidedSystem, withSide } from "../../core/sides.ts";
import { defineSolver } from "../../core/solver.ts";
import { hypot } from "../../elementary/powers.ts";
import { biconjugateSteps } from "./bicg.ts";

/** The quasi-minimal residual method without look-ahead: BiCG, with each iterate a weighted mean of BiCG's so far. */
export const qmr = defineSolver({
  id: "qmr",
  name: "QMR",
  family: "Short recurrences",
  summary: "BiCG without its spikes: quasi-minimal residuals.",
  needs: {},
  flexibleTwin: "bicgstab",
  parameters: { side },
  about: {
    idea: "BiCG's basis is not orthogonal, so short recurrences cannot minimise the residual over it. QMR minimises the residual's coefficients in that basis instead. This comes to a mean of BiCG's iterates in which one with a large residual has little weight, so a spike of BiCG is a plateau of QMR.",
    formulas: [
      String.raw`x_k = \tau_k^2 \sum_{j=0}^{k} \frac{y_j}{\|b - Ay_j\|^2}, \qquad \frac{1}{\tau_k^2} = \sum_{j=0}^{k} \frac{1}{\|b - Ay_j\|^2}, \qquad y_j \text{ from BiCG}`,
      String.raw`\|b - Ax_k\| \le \sqrt{k+1}\;\tau_k`,
    ],
    fails: "It has no look-ahead here, so it breaks down wherever BiCG does, and it seldom ends much sooner.",
    cost: "That of BiCG, with two more vectors and one more norm.",
    sources: [
      "R. W. Freund and N. M. Nachtigal, QMR: a quasi-minimal residual method for non-Hermitian linear systems",
      "L. Zhou and H. F. Walker, Residual smoothing techniques for iterative methods",
    ],
  },
  theory: () => ({ rule: "adapts" }),
  label: (values) => withSide("QMR", values.side),

  *iterate(context, values) {
    const { space, x } = context;
    const system = yield* sidedSystem(context, values.side);
    const [r, [y, s]] = [system.residual, space.vectors(2)];
    space.copy(x, y);
    space.copy(r, s);
    let tau = space.norm(r);
    for (const event of biconjugateSteps("QMR", space, system, y)) {
      if (!event || !("residualNorm" in event)) {
        yield event;
        continue;
      }
      const c = tau / hypot(tau, event.residualNorm);
      tau = c * event.residualNorm;
      space.axpby(c * c, y, 1 - c * c, x); // x += c²(y − x)
      space.axpby(c * c, r, 1 - c * c, s); // s += c²(r − s)
      yield { residualNorm: space.norm(s) };
    }
  },
});
