// How a run ended, and for one that has failed, the most specific cause that holds.
import type { Retreat, Verdict } from "../../../numerics/core/driver/request.ts";
import type { Status } from "../../../numerics/core/iteration.ts";
import { hasFailed } from "../../../numerics/core/kinds.ts";
import { measureFor } from "../../../numerics/core/measures.ts";
import { unlessRefused, type Remedy } from "../../../numerics/errors.ts";
import { formatCount, formatNumber, plural } from "../../../numerics/format.ts";
import type { Task } from "../../../numerics/task.ts";
import { sweepWarning } from "../sweeps.ts";
import { atRounding, IN_ARITHMETIC } from "./arithmetic.ts";
import { blindRemedies, higherLimit, IN_COURSE } from "./course.ts";
import { failureOf, retune, type Cause, type EndedRun, type Failure } from "./failure.ts";
import { structurallySingular } from "./structure.ts";
import { badlyScaled, IN_SYSTEM } from "./system.ts";

export const CAUSES: readonly Cause[] = [...IN_ARITHMETIC, ...IN_SYSTEM, ...IN_COURSE, badlyScaled];

export interface Diagnosis {
  readonly status: Status;
  /** What happened and why, with no advice. */
  readonly message: string;
  /** The findings that it quotes. */
  readonly causes: readonly { readonly id: string; readonly found: unknown }[];
  /** Remedies that answer the cause. None has been tried. */
  readonly leads: readonly Remedy[];
}

function levelOf({ stop, preconditioned, reached }: EndedRun): string {
  return `${measureFor(stop.criterion, preconditioned.system.problem.kind).formula} = ${formatNumber(reached, 2)}`;
}

function accountOf(run: EndedRun, verdict: Verdict): string {
  const [{ residuals }, level] = [run.history, levelOf(run)];
  const steps = plural(residuals.length - 1, "step");
  return {
    converged: residuals.length === 1 ? "The start already meets the tolerance." : `Reached ${level} in ${steps}.`,
    stagnated: `Stuck at ${level}.`,
    diverged: `The residual grew to ${formatNumber(residuals.at(-1)!, 2)} in ${steps}.`,
    overflow: `The numbers overflowed after ${steps}; x is the last sound iterate.`,
    limit: `Stopped at the limit of ${steps}, with ${level}.`,
  }[verdict];
}

/** What the steps that were given up had led to. */
function retreatOf({ reason, steps, trueResidual, norm }: Retreat): string {
  const spoilt = {
    runaway: `‖x‖ had run away to ${formatNumber(norm, 2)}`,
    relapse: `the residual had climbed back to ${formatNumber(trueResidual, 2)}`,
    parting: "the solver's own residual had fallen below the true one",
  }[reason];
  return `The run is cut back to its best step: by step ${formatCount(steps)}, ${spoilt}.`;
}

interface Found {
  readonly cause: Cause;
  readonly found: unknown;
}

function* firstOf(causes: readonly Cause[], run: Failure): Task<Found[]> {
  for (const cause of causes) {
    // What cannot be examined is not blamed.
    const found = cause.holds(run) ? (cause.finds ? yield* unlessRefused(cause.finds(run)) : true) : undefined;
    if (found !== undefined) return [{ cause, found }];
  }
  return [];
}

/** One in the arithmetic or the system, or else what the course shows. */
function* causesOf(run: Failure): Task<Found[]> {
  const isSolving = run.isLinear && run.theory.rule !== "filters";
  const found = yield* firstOf([...IN_ARITHMETIC, ...(isSolving ? IN_SYSTEM : [])], run);
  const mayHideStructure = isSolving && found[0]?.cause !== structurallySingular;
  if (found.length > 0) return [...found, ...(yield* firstOf(mayHideStructure ? [structurallySingular] : [], run))];
  return [...(yield* firstOf(IN_COURSE, run)), ...(yield* firstOf(isSolving ? [badlyScaled] : [], run))];
}

export function* diagnose(ended: EndedRun): Task<Diagnosis> {
  const { status, history, values, preconditioned } = ended;
  const harm = sweepWarning(history.residuals, values.sweeps);
  const join = (...sentences: (string | undefined)[]): string => sentences.filter(Boolean).join(" ");
  if (!hasFailed({ status, kind: preconditioned.system.problem.kind })) {
    const counted = `Ended after ${plural(history.residuals.length - 1, "step")}, with ${levelOf(ended)}.`;
    return {
      status,
      message: join(status === "converged" ? accountOf(ended, status) : counted, harm),
      causes: [],
      leads: [],
    };
  }
  if (typeof ended.cause === "object" && ended.cause.isOfCode) {
    const level = status === "limit" ? `It has left ${levelOf(ended)}.` : undefined;
    return { status, message: join(ended.cause.message, level), causes: [], leads: [] };
  }
  const run = yield* failureOf(ended);
  const causes = yield* causesOf(run);
  const first = causes.at(0)?.cause;
  const remedies = causes.map(({ cause, found }) => cause.remedies(run, found));
  // A solver that reports stagnation at the level of rounding has met no trouble of its own.
  const ending = first === atRounding && status === "stagnated" ? status : run.cause;
  const account = typeof ending === "object" ? ending.message : accountOf(run, ending);
  return {
    status: first?.status?.(run) ?? status,
    message: join(
      account,
      run.retreat && retreatOf(run.retreat),
      harm,
      ...causes.map(({ cause, found }) => cause.says(run, found)),
    ),
    causes: causes.map(({ cause, found }) => ({ id: cause.id, found })),
    leads: [
      ...(harm ? retune(run, /^solver\.sweeps/) : []),
      ...remedies.flatMap((each) => each.slice(0, 1)),
      ...remedies.flatMap((each) => each.slice(1)),
      ...(run.isCutShort && first !== atRounding ? higherLimit(run) : first ? [] : blindRemedies(run)),
    ],
  };
}
