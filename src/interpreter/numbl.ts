// The parts of numbl's runtime that the lab hooks into. The package does not export them, so its version is pinned.
import { executeCode, SessionState, type ExecOptions, type RuntimeValue } from "numbl";

export { RTV, type RuntimeValue } from "numbl";

export type Kinded<K extends string> = Extract<RuntimeValue, { kind: K }>;

export function isKind<K extends string>(value: unknown, kind: K): value is Kinded<K> {
  return typeof value === "object" && (value as { kind?: string } | null)?.kind === kind;
}

export interface Environment {
  readonly vars: ReadonlyMap<string, RuntimeValue>;
  readonly parent?: Environment;
}

export interface Frame {
  readonly env: Environment;
  readonly caller?: Frame;
  /** The syntax tree of each file that has been parsed. */
  readonly code: { readonly fileASTCache: ReadonlyMap<string, object> };
}

export type Builtin = (outputs: number, values: RuntimeValue[]) => unknown;

export interface Runtime {
  readonly session: SessionState;
  /** The statement that is running, and the calls that have led to it. */
  readonly $file: string | null;
  readonly $line: number;
  readonly $callStack: readonly { readonly callerFile: string | null; readonly callerLine: number }[];
  customBuiltins: Record<string, Builtin | undefined>;
  codeSite(): Frame;
  /** Every statement runs through this. */
  withScope<T>(statement: () => T): T;
  /** Every turn of a loop and every call asks this. What it throws, no `try` of the script catches. */
  checkCancel(): void;
  emitOutput(text: string): void;
  callBuiltin(name: string, outputs: number, values: RuntimeValue[]): unknown;
  index(handle: RuntimeValue, values: RuntimeValue[], outputs: number): RuntimeValue | undefined;
  binop(operator: string, left: RuntimeValue, right: RuntimeValue): RuntimeValue;
  uplus(value: RuntimeValue): RuntimeValue;
  uminus(value: RuntimeValue): RuntimeValue;
  transpose(value: RuntimeValue): RuntimeValue;
  ctranspose(value: RuntimeValue): RuntimeValue;
}

type Hooks = Pick<Runtime, "withScope" | "checkCancel" | "binop" | "uplus" | "uminus" | "transpose" | "ctranspose">;

/** Puts a function in the place of one of the runtime's. `wrap` is given the one that it replaces. */
export function hook<K extends keyof Hooks>(runtime: Runtime, name: K, wrap: (usual: Hooks[K]) => Hooks[K]): void {
  (runtime as Hooks)[name] = wrap((runtime[name] as () => unknown).bind(runtime) as Hooks[K]);
}

/** The name of the user's text among the files. */
export const MAIN = "script.m";

/**
 * Runs a script, and returns the variables that it leaves. It has no files and no system, and generates no code.
 * `onStart` is given the runtime once the text has been parsed, before its first statement.
 */
export function execute(
  text: string,
  options: Pick<ExecOptions, "initialVariableValues" | "cancelSAB">,
  onStart: (runtime: Runtime) => void,
): Record<string, RuntimeValue> {
  const session = new SessionState();
  // Without a seed it takes the engine's random numbers.
  session.rng.state = Uint32Array.of(0x9e3779b9, 0x243f6a88, 0xb7e15162, 0x6a09e667);
  let runtime: Runtime | undefined;
  function adopt(made: Runtime): void {
    if (runtime) return;
    runtime = made;
    made.withScope = (first) => {
      Reflect.deleteProperty(made, "withScope");
      onStart(made);
      return made.withScope(first);
    };
  }
  Object.defineProperty(session.baseEnv, "rt", { get: () => runtime, set: adopt });
  return executeCode(text, { ...options, session, optimization: "0", displayResults: true }, [], MAIN).variableValues;
}
