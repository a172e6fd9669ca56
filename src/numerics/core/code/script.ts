// What the core knows of a user's code. Running it is the interpreter's job, which a worker fetches on first use.
import { InputError, Refusal } from "../../errors.ts";
import { LIMITS } from "../../limits.ts";
import type { Values } from "../../linalg/values.ts";
import type { Work } from "../../linalg/work.ts";
import type { Task } from "../../task.ts";
import type { SolverContext } from "../context.ts";
import type { Descriptor, MethodDescriptor } from "../descriptor.ts";
import type { Iteration } from "../iteration.ts";
import type { Parameter, Spec } from "../parameters.ts";
import type { Plan } from "../plan.ts";
import type { Made } from "../problem.ts";
import type { Preconditioned, System } from "../system.ts";
import { slidersOf } from "./sliders.ts";

export interface Script {
  readonly code: string;
  /** They override the lines that make sliders. */
  readonly values?: Readonly<Record<string, number>>;
}

export type Role = "problem" | "solver" | "preconditioner";

type Fields = {
  readonly code: Parameter<"code">;
  readonly values: Parameter<"constants"> & { readonly absent: string };
};

/** What the descriptors of the three roles have in common. */
export function scripted(initial: string): Pick<MethodDescriptor<Fields>, "family" | "parameters" | "check"> {
  const parameters: Fields = {
    code: { kind: "code", label: "Code", initial },
    values: { kind: "constants", label: "Sliders", absent: "As in the code" },
  };
  const check: Descriptor["check"] = ({ code, values }) => {
    const names = slidersOf(code as string).map(({ name }) => name);
    const stray = Object.keys(values ?? {}).find((name) => !names.includes(name));
    if (stray === undefined) return undefined;
    const offered =
      names.length > 0 ? `It has ${names.join(", ")}` : "A line such as “omega = 1.2; % slider 0 2” makes one";
    return { field: `values.${stray.slice(0, 40)}`, message: `the code has no such slider. ${offered}` };
  };
  return { family: "Your own", parameters, check };
}

/** Whether a spec, a run or an experiment has a user's code anywhere in it. */
export function hasCode(part: unknown): boolean {
  if (typeof part !== "object" || part === null) return false;
  if (typeof (part as Spec).code === "string" && "id" in part) return true;
  return Object.values(part).some(hasCode);
}

/** A script has gone wrong. That refuses a run, or ends one that has taken a step. */
export class Mistake extends Refusal {
  /** What the script had printed, unless that is in a run's transcript. */
  printed?: string;

  constructor(role: Role, line: number | undefined, words: string) {
    super(`The ${role}'s code${line ? `, line ${line}` : ""}: ${words}`);
  }
}

/** Finds a mistake again in a message, which is all that results and workers pass on. */
export function mistakeIn(message: string): { role: Role; line: number | undefined; words: string } | undefined {
  const [, role, line, words] =
    /The (problem|solver|preconditioner)'s code(?:, line (\d+))?: (.*)/s.exec(message) ?? [];
  return role ? { role: role as Role, line: line ? Number(line) : undefined, words } : undefined;
}

/** What the scripts of one run have done, beside their arithmetic. */
export interface Transcript {
  printed: string;
  /** Of a solver: why a second run could not show its residual polynomial, or null if it may. */
  opaque?: string | null;
  /** The run has a preconditioner, and its solver has not called it. */
  ignoresPreconditioner?: boolean;
}

/** By the counters of the run, which all its spaces share. */
export const TRANSCRIPTS = new WeakMap<Work, Transcript>();

/** What it takes to run a solver's script again, up to a step. */
export interface FirstRun {
  readonly script: Script;
  readonly b: Values;
  readonly x0: Values;
  /** From step 0 to that step. */
  readonly residuals: readonly number[];
}

export interface Interpreter {
  problemOf(script: Script): Task<Made>;
  planOf(script: Script, system: System): Task<Plan>;
  secondRun(first: FirstRun, preconditioned: Preconditioned, points: Values): Task<Values>;
  iterationOf(script: Script, context: SolverContext | SolverContext<"least-squares">): Iteration;
}

let provider: (() => Task<Interpreter>) | undefined;

/** Only a thread that can be terminated may call this. */
export function provideInterpreter(provide: typeof provider): void {
  provider = provide;
}

export function interpreter(): Task<Interpreter> {
  requireInterpreter();
  return provider!();
}

export function requireInterpreter(): void {
  if (provider) return;
  throw new InputError(
    `The method “own” is a script, which \`run\` could not stop after ${LIMITS.scriptSeconds} seconds. Use \`runAsync\`, which runs it in a worker.`,
  );
}
