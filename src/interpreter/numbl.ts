// The parts of numbl's runtime that the lab hooks into. The package does not export them, so its version is pinned.
import { executeCode, RTV, SessionState, type ExecOptions, type RuntimeValue } from "numbl";

export { RTV, RuntimeError, type RuntimeValue } from "numbl";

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
  readonly code: {
    /** The syntax tree of each file that has been parsed. */
    readonly fileASTCache: ReadonlyMap<string, object>;
    readonly functionIndex: { readonly builtins: Set<string> };
  };
}

export type Builtin = (outputs: number, values: RuntimeValue[]) => unknown;

export interface Runtime {
  readonly session: SessionState;
  /** The statement that is running, and the calls that have led to it. */
  readonly $file: string | null;
  $line: number;
  readonly $callStack: readonly { readonly callerFile: string | null; readonly callerLine: number }[];
  customBuiltins: Record<string, Builtin | undefined>;
  codeSite(): Frame;
  /** Every statement runs through this. */
  withScope<T>(statement: () => T): T;
  /** Every turn of a loop and every call asks this. What it throws, no `try` of the script catches. */
  checkCancel(): void;
  emitOutput(text: string): void;
  callBuiltin(name: string, outputs: number, values: RuntimeValue[]): unknown;
  /** Calls a handle, or takes entries of an array. A colon is a symbol. */
  index(base: RuntimeValue, indices: RuntimeValue[], ...rest: [outputs: number]): RuntimeValue | undefined;
  indexStore(base: RuntimeValue, indices: RuntimeValue[], value: RuntimeValue, ...rest: unknown[]): RuntimeValue;
  horzcat(parts: RuntimeValue[]): RuntimeValue;
  vertcat(parts: RuntimeValue[]): RuntimeValue;
  readonly uihtmlCallbacks: Map<string, { DataChanged: RuntimeValue }>;
  binop(operator: string, left: RuntimeValue, right: RuntimeValue): RuntimeValue;
  uplus(value: RuntimeValue): RuntimeValue;
  uminus(value: RuntimeValue): RuntimeValue;
  transpose(value: RuntimeValue): RuntimeValue;
  ctranspose(value: RuntimeValue): RuntimeValue;
}

type Hooks = Pick<
  Runtime,
  | "withScope"
  | "checkCancel"
  | "binop"
  | "uplus"
  | "uminus"
  | "transpose"
  | "ctranspose"
  | "index"
  | "indexStore"
  | "horzcat"
  | "vertcat"
>;

/** Puts a function in the place of one of the runtime's. `wrap` is given the one that it replaces. */
export function hook<K extends keyof Hooks>(
  runtime: Runtime,
  name: K,
  wrap: NoInfer<(usual: Hooks[K]) => Hooks[K]>,
): void {
  (runtime as Hooks)[name] = wrap((runtime[name] as () => unknown).bind(runtime) as Hooks[K]);
}

/** The same for a function that scripts call by name. */
export function override(runtime: Runtime, name: string, wrap: (usual: Builtin) => Builtin): void {
  const { customBuiltins } = runtime;
  function usual(outputs: number, values: RuntimeValue[]): unknown {
    const outer = customBuiltins[name];
    customBuiltins[name] = undefined;
    try {
      return runtime.callBuiltin(name, outputs, values);
    } finally {
      customBuiltins[name] = outer;
    }
  }
  customBuiltins[name] = wrap(customBuiltins[name] ?? usual);
}

export interface Ended {
  readonly variables: Record<string, RuntimeValue>;
  /** Many of numbl's functions, and its count of references, need the script's runtime to be the current one again. */
  resume<T>(action: () => T): T;
}

/** The name of the user's text among the files. */
export const MAIN = "script.m";

/**
 * Runs a script, with the functions in `files`. It has no files and no system, and generates no code.
 * `onStart` is given the runtime once the text has been parsed, before its first statement.
 */
export function execute(
  text: string,
  files: { name: string; source: string }[],
  options: Pick<ExecOptions, "initialVariableValues" | "cancelSAB">,
  onStart: (runtime: Runtime) => void,
): Ended {
  const session = new SessionState();
  // numbl's own functions, such as eigs, would otherwise take the engine's random numbers.
  session.rng.state = Uint32Array.of(0x9e3779b9, 0x243f6a88, 0xb7e15162, 0x6a09e667);
  let runtime: Runtime | undefined;
  let pending: () => void;
  function adopt(made: Runtime): void {
    if (runtime) return;
    runtime = made;
    // The only way back into a runtime is an event of a web component.
    made.uihtmlCallbacks.set("lab", {
      DataChanged: Object.assign(RTV.func("lab", "builtin"), { jsFn: () => pending() }),
    });
    made.withScope = (first) => {
      Reflect.deleteProperty(made, "withScope");
      onStart(made);
      return made.withScope(first);
    };
  }
  Object.defineProperty(session.baseEnv, "rt", { get: () => runtime, set: adopt });
  const ended = executeCode(text, { ...options, session, optimization: "0", displayResults: true }, files, MAIN);
  function resume<T>(action: () => T): T {
    let result: T;
    pending = () => (result = action());
    ended.uihtmlSession!.dispatchEvent("lab", "DataChanged", { data: 0 });
    return result!;
  }
  return { variables: ended.variableValues, resume };
}
