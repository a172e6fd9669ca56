// What the checks of findings rest on. All of it is worked out afresh, and only when it is asked for.
import { identity, product, transposed } from "../../support/dense.ts";
import { applyPlan } from "../../support/honesty.ts";
import { systemOf, withPreconditioner } from "../../support/numerics.ts";
import { apply, denseOf, pair, pairsOf, subtract } from "../../support/oracle.ts";
import { runExperiment } from "../../support/run.ts";

export class Evidence {
  constructor({ experiment, run, outcome, words }) {
    const { problem, rhs, x0, stop } = experiment;
    Object.assign(this, { run, outcome, words, stop, setting: { problem, rhs, x0 }, spec: experiment.runs[0] });
    this.residuals = outcome.history.residuals;
    this.steps = this.residuals.length - 1;
    this.theory = outcome.design && run.theory(outcome.design.traits);
  }

  /** The same run through the library, with some changes. */
  rerun(changes = {}, options = {}) {
    const experiment = { ...this.setting, runs: [this.spec], ...changes, stop: { ...this.stop, ...changes.stop } };
    return runExperiment(experiment, { solution: true, ...options }).runs[0];
  }

  get system() {
    return (this.loaded ??= systemOf(this.setting));
  }

  get A() {
    return denseOf(this.system.A);
  }

  get b() {
    return pairsOf(this.system.b);
  }

  get x() {
    const { solution } = this.rerun();
    return Array.from(this.system.order ?? solution.keys(), (given) => pair(solution[given]));
  }

  get r0() {
    return subtract(this.b, apply(this.A, pairsOf(this.system.x0)));
  }

  /** M⁻¹ of a preconditioner, column by column. */
  inverseOf(preconditioner) {
    const units = identity(this.system.A.rows);
    return withPreconditioner(this.setting, preconditioner, function* (preconditioned) {
      const columns = [];
      for (const unit of units) columns.push(yield* applyPlan(preconditioned, unit));
      return transposed(columns);
    });
  }

  /** AM⁻¹, with all of the run's preconditioner. */
  get AM() {
    return product(this.A, this.inverseOf(this.run.preconditioner));
  }

  /** The eigenvalues that the page draws and r₀ excites, with their images. */
  get points() {
    const { spectrum, image } = this.run;
    const all = pairsOf(spectrum.values).map((value, i) => ({
      value,
      image: pairsOf(image)[i],
      share: spectrum.shares?.[i] ?? 1,
    }));
    return all.filter(({ share }) => share > 1e-22);
  }

  /** A measure at each step, recomputed from x, against its first value. */
  curve(measure, changes) {
    const values = this.rerun(changes, { curves: [measure] }).curves?.[measure];
    return values?.map((value) => value / values[0]);
  }
}
