import type { Recording } from "../../analysis/replay.ts";
import type { Space } from "../../linalg/space.ts";
import { recordInto } from "../../linalg/tape.ts";
import { traitsOf } from "../../preconditioners/preconditioner.ts";
import type { Step } from "../solver.ts";
import type { SolveRequest } from "./request.ts";

const LONGEST_TAPE = 4e6;

/** Keeps what a replay needs, from now on and for as many steps as the tape can hold. */
export class Recorder {
  private readonly scalars: number[] = [];
  private readonly restarts: number[] = [];
  private steps = 0;
  private endsHalfway = false;

  constructor(private readonly space: Space) {
    space.tape = recordInto(this.scalars);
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

  close({ values, region, system, plan }: SolveRequest): Recording {
    const { space, steps, endsHalfway, restarts } = this;
    space.tape = undefined;
    return {
      solver: values,
      region,
      sign: system.facts.sign,
      isComplex: space.isComplex,
      traits: traitsOf(plan),
      polynomial: plan.design?.polynomial,
      scalars: Float64Array.from(this.scalars),
      steps,
      endsHalfway,
      restarts,
    };
  }
}
