import type { Space } from "../../linalg/space.ts";
import { recordInto } from "../../linalg/tape.ts";
import type { Step } from "../iteration.ts";
import { isQuadratic } from "../problem.ts";
import { hasResidualPolynomial } from "../theory.ts";
import { standInFor, type Recording, type StandIn } from "./replay.ts";
import type { SolveRequest } from "./request.ts";

const LONGEST_TAPE = 4e6;

/** Keeps what a replay needs, from now on and for as many steps as the tape can hold. */
export class Recorder {
  private readonly scalars: number[] = [];
  private readonly restarts: number[] = [];
  private steps = 0;
  private endsHalfway = false;

  private constructor(
    private readonly space: Space,
    private readonly standIn: StandIn,
  ) {
    space.tape = recordInto(this.scalars);
  }

  /** None for a run that has no residual polynomial. */
  static for({ solver, values, preconditioned: { system, plan } }: SolveRequest, space: Space): Recorder | undefined {
    const { problem } = system;
    if (problem.kind === "minimisation" && !isQuadratic(problem.objective)) return undefined;
    const standIn = hasResidualPolynomial(solver.theory(values)) ? standInFor(plan) : undefined;
    return standIn && new Recorder(space, standIn);
  }

  addStep({ isHalfway }: Step): void {
    if (!this.space.tape) return;
    this.steps++;
    this.endsHalfway = isHalfway === true;
    if (this.scalars.length > LONGEST_TAPE) this.space.tape = undefined;
  }

  addRestart(): void {
    if (this.space.tape) this.restarts.push(this.steps);
  }

  close({ values, region, preconditioned }: SolveRequest): Recording {
    const { space, steps, endsHalfway, restarts } = this;
    space.tape = undefined;
    return {
      solver: values,
      kind: preconditioned.system.problem.kind,
      region,
      sign: preconditioned.system.facts.sign,
      isComplex: space.isComplex,
      standIn: this.standIn,
      scalars: Float64Array.from(this.scalars),
      steps,
      endsHalfway,
      restarts,
    };
  }
}
