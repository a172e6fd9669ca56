// A script as a preconditioner.
import { Mistake, type Script } from "../numerics/core/code/script.ts";
import { likeMatrix, type Plan } from "../numerics/core/plan.ts";
import type { System } from "../numerics/core/system.ts";
import { Refusal, unlessRefused } from "../numerics/errors.ts";
import { formatCount } from "../numerics/format.ts";
import type { Operator } from "../numerics/linalg/operator.ts";
import type { LinearMap, Space } from "../numerics/linalg/space.ts";
import { buildCsr } from "../numerics/linalg/sparse/builder.ts";
import { multiply, type Csr } from "../numerics/linalg/sparse/csr.ts";
import { factsOf } from "../numerics/linalg/sparse/facts.ts";
import { largestPart, unitVector, type Values } from "../numerics/linalg/values.ts";
import { directSolves } from "../numerics/preconditioners/banded-solve.ts";
import type { Task } from "../numerics/task.ts";
import { columnFrom, csrFrom, describe, fromEntries, Misfit, requireSound, shapeOf } from "./convert.ts";
import { blankBooks, Machine } from "./machine.ts";
import { productsWith, type PlainMap } from "./maps.ts";
import { isKind, type RuntimeValue } from "./numbl.ts";
import { matrixOf, type Given } from "./operator.ts";
import { probe } from "./probe.ts";
import { booksOf } from "./solver.ts";

/** The adjoint of a handle is found by applying it to every column of I, for up to so many unknowns. */
const MOST_COLUMNS = 2000;
/** A solver that has let r grow beyond this is to blame if M⁻¹r overflows. */
const SOUND = 1e150;

function matrixFrom(value: RuntimeValue, n: number): Csr {
  if (shapeOf(value)?.every((length) => length === n)) return requireSound(csrFrom(value), "M");
  const advice = isKind(value, "function") ? " A handle must be called apply." : "";
  throw new Misfit(`M must be ${formatCount(n)} × ${formatCount(n)}, as A is, and it is ${describe(value)}.${advice}`);
}

/** `line` is where the script has made it. */
function* planOfMatrix(M: Csr, system: System, line: number): Task<Plan> {
  const solves = yield* unlessRefused(directSolves(M, system), ({ message }) => {
    throw new Mistake("preconditioner", line, `M cannot be factored. ${message}`);
  });
  return { ...likeMatrix(yield* factsOf(M)), ...solves! };
}

export function* planOf(script: Script, system: System): Task<Plan> {
  const [{ problem, facts }, n] = [system, system.matrix.cols];
  const machine = new Machine("preconditioner", script, blankBooks(), [n], facts.frobeniusNorm);
  const { transcript } = machine.books;
  let products: Given["multiply"];
  const A = matrixOf({
    rows: n,
    cols: n,
    isComplex: facts.isComplex,
    multiply: (v, isAdjoint) => machine.serve(() => products(v, isAdjoint)),
    entries: () => problem.matrix,
  });

  /** The handle, with its products, its work and its output in those of one run. */
  function applyIn(space: Space, operator: Operator, handle: RuntimeValue): PlainMap {
    const own = [productsWith(space, operator, facts.isHermitian), booksOf(space)] as const;
    const call = machine.callable("apply", handle);
    return (r) => {
      [products, machine.books] = own;
      const isSound = largestPart(r) < SOUND;
      const z = call(fromEntries(r));
      return machine.inspect("apply", () => {
        const column = columnFrom(z, n, "what apply returns");
        return isSound ? requireSound(column, "what apply returns") : column;
      });
    };
  }

  function* planOfHandle(handle: RuntimeValue): Task<Plan> {
    const trying = <T>(action: (apply: PlainMap) => Task<T>): Task<T> =>
      system.lend(false, (space, operator) => action(applyIn(space, operator, handle)));
    const traits = yield* trying((apply) => probe(apply, n));
    const inverse = system.lazily(() => trying((apply) => columnsOf(apply, n, traits.isComplex)));
    function bind(space: Space, operator: Operator): LinearMap {
      const apply = applyIn(space, operator, handle);
      return function* (r, z) {
        space.write(apply(space.read(r)), z);
        space.countSolve(0);
        yield;
      };
    }
    function* bindAdjoint(space: Space): Task<LinearMap> {
      const columns = yield* inverse();
      return function* (r, z) {
        space.write(yield* multiply(columns, space.read(r)), z);
        space.countSolve(columns.re.length, traits.isComplex);
      };
    }
    return { ...traits, bind, ...(traits.form !== "changing" && { bindAdjoint }) };
  }

  try {
    const left: Partial<Record<string, RuntimeValue>> = yield* system.lend(false, function* (space, operator) {
      [products, machine.books] = [productsWith(space, operator, facts.isHermitian), { work: space.work, transcript }];
      const variables = machine.run({ A })!;
      system.countWork(space.work);
      return variables;
    });
    system.leaveUncounted("the backslashes and functions in your code");
    const { apply, M } = left;
    machine.inspect("apply", () => {
      if (apply === undefined && M === undefined)
        throw new Misfit("it must leave a matrix M, or a handle such as “apply = @(r) r ./ diag(A)”.");
      if (apply !== undefined && !isKind(apply, "function"))
        throw new Misfit(`apply must be a handle, such as @(r) r ./ diag(A), and it is ${describe(apply)}.`);
    });
    if (apply) system.keep(machine.held.arrays);
    const plan = yield* apply
      ? planOfHandle(apply)
      : planOfMatrix(
          machine.inspect("M", () => matrixFrom(M!, n)),
          system,
          machine.lineAssigning("M"),
        );
    return { ...plan, report: { output: transcript.printed } };
  } catch (error) {
    const tried = machine.books.transcript;
    if (error instanceof Mistake) error.printed = transcript.printed + (tried === transcript ? "" : tried.printed);
    throw error;
  }
}

/** M⁻ᴴ, whose rows are the conjugates of the columns of M⁻¹. */
function* columnsOf(apply: PlainMap, n: number, isComplex: boolean): Task<Csr> {
  if (n > MOST_COLUMNS) {
    throw new Refusal(
      `This solver needs the adjoint of the preconditioner. Of a handle that is not symmetric, the lab finds that only for up to ${formatCount(MOST_COLUMNS)} unknowns. A matrix M has no such limit.`,
    );
  }
  const columns: Values[] = [];
  for (let j = 0; j < n; j++) {
    const { re, im } = apply(unitVector(n, j));
    columns.push({ re: re.slice(), im: im?.slice() });
    yield;
  }
  return yield* buildCsr({ rows: n, cols: n, isComplex }, (row, j) => {
    const { re, im } = columns[j];
    for (let i = 0; i < n; i++) if (re[i] !== 0 || im?.[i]) row.add(i, re[i], -(im?.[i] ?? 0));
  });
}
