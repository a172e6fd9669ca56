// A script as a solver.
import { TRANSCRIPTS, type Script } from "../numerics/core/code/script.ts";
import type { SolverContext } from "../numerics/core/context.ts";
import type { Iteration, Trouble } from "../numerics/core/iteration.ts";
import { givenMatrix } from "../numerics/core/problem.ts";
import { plural } from "../numerics/format.ts";
import type { Space } from "../numerics/linalg/space.ts";
import { difference, isZero, normOf, times, type Values } from "../numerics/linalg/values.ts";
import { finish } from "../numerics/task.ts";
import { columnFrom, fromEntries, handleOf, Misfit, requireSound } from "./convert.ts";
import { Machine, type Books } from "./machine.ts";
import { plainMap, productsWith, type PlainMap } from "./maps.ts";
import type { RuntimeValue } from "./numbl.ts";
import { matrixOf, type Given } from "./operator.ts";

/** What a solver's script is given. */
export interface Exercise {
  readonly A: Given;
  readonly b: Values;
  readonly x: Values;
  readonly precondition: PlainMap;
  /** What tells this system and this preconditioner from others. */
  readonly setting?: unknown;
  /** Returns whether the run ends here. */
  readonly report: (x: Values) => boolean;
}

export function booksOf({ work }: Space): Books {
  if (!TRANSCRIPTS.has(work)) TRANSCRIPTS.set(work, { printed: "" });
  return { work, transcript: TRANSCRIPTS.get(work)! };
}

/** Runs it until the run ends, or it does. Returns the bytes that its variables then hold. */
export function runSolver(script: Script, books: Books, { A, b, x, precondition, report, setting }: Exercise): number {
  const machine = new Machine("solver", script, books, [A.rows, A.cols], setting);
  const taking = (name: string, argument: string, use: (v: Values) => RuntimeValue | undefined): RuntimeValue =>
    handleOf(name, (...values) =>
      machine.serve(() => {
        if (values.length !== 1) throw new Misfit(`${name} takes one vector, as in ${name}(${argument}).`);
        return use(columnFrom(values[0], A.cols, `the ${argument} of ${name}(${argument})`));
      }),
    );
  machine.run({
    A: matrixOf({ ...A, multiply: (v, isAdjoint) => machine.serve(() => A.multiply(v, isAdjoint)) }),
    b: fromEntries(b),
    x: fromEntries(x),
    precondition: taking("precondition", "r", (r) => fromEntries(precondition(r))),
    report: taking("report", "x", (iterate) => {
      if (report(iterate)) machine.end();
      machine.hasReported();
      return undefined;
    }),
  });
  return machine.held.bytes;
}

/** Complex shifts that come in pairs leave an imaginary part of this share at most. */
const ROUNDING = 1e-8;

/** A and b as the user has them: for least squares the tall ones. */
function systemIn(context: SolverContext | SolverContext<"least-squares">): Pick<Given, "multiply"> & { b: Values } {
  const { space, A, b, preconditioned } = context;
  if (!("tall" in context))
    return { multiply: productsWith(space, A, preconditioned!.system.facts.isHermitian), b: space.read(b) };
  const [{ tall }, rows] = [context, context.tall.b.re.length];
  const forth = plainMap(
    space,
    function* (p, w) {
      tall.apply(p, w);
    },
    space.length,
    rows,
  );
  const back = plainMap(
    space,
    function* (r, s) {
      tall.applyAdjoint(r, s);
    },
    rows,
    space.length,
  );
  return { multiply: (v, isAdjoint) => (isAdjoint ? back : forth)(v), b: space.read(tall.b) };
}

export function* iterationOf(script: Script, context: SolverContext | SolverContext<"least-squares">): Iteration {
  const { space, A, M, b, x, r, unit = 1 } = context;
  const [{ problem, facts }, books] = [context.preconditioned!.system, booksOf(space)];
  const [{ multiply, b: rhs }, solve] = [systemIn(context), plainMap(space, M.apply)];
  // One that runs within another solver says nothing of the whole run.
  const said = context.unit ? books.transcript : { printed: "" };
  said.opaque = "tall" in context ? "The lab draws the polynomial of your code only for a square system." : null;
  const aside = <T>(action: () => T): T =>
    finish(
      space.aside(
        (function* () {
          return action();
        })(),
      ),
    );
  const start = times(unit, space.read(x));
  let [steps, isFirst, hasSolved] = [0, true, false];
  const given: Given = {
    rows: rhs.re.length,
    cols: space.length,
    isComplex: facts.isComplex,
    multiply(v, isAdjoint) {
      if (isAdjoint && !facts.isHermitian)
        said.opaque ??= "Your code multiplies by A′, so its residual need be no polynomial in A.";
      const isKnown = isFirst && !isAdjoint && isZero(difference(v, start));
      isFirst = false;
      // As for any solver, the driver has counted the product with the start, unless that is zero.
      return isKnown ? aside(() => multiply(v, false)) : multiply(v, isAdjoint);
    },
    entries() {
      said.opaque ??=
        "Your code reads entries of A, as diag(A) or A(i, j) does. The lab can find its polynomial only if it uses A through products alone.";
      return "tall" in context ? givenMatrix(problem) : problem.matrix;
    },
  };
  function residualNorm(): number {
    A.residual(b, x, r);
    return space.norm(r);
  }
  yield {
    drive(take): Trouble {
      const bytes = runSolver(script, books, {
        A: given,
        b: times(unit, rhs),
        x: times(1, start),
        setting: [facts.frobeniusNorm, normOf(rhs), normOf(start), context.preconditioned!.spec],
        precondition: (v) => ((hasSolved = true), solve(v)),
        report(iterate) {
          const { re, im } = requireSound(iterate, "the x of report(x)");
          if (im && !space.isComplex && normOf({ re: im }) > ROUNDING * normOf({ re }))
            throw new Misfit(
              "the x of report(x) is complex, and the system is real. Report real(x), if that is meant.",
            );
          space.write(times(1 / unit, iterate), x);
          steps++;
          said.ignoresPreconditioner = !M.isIdentity && !hasSolved;
          return take({ residualNorm: aside(residualNorm) });
        },
      });
      space.countStored(bytes);
      const message =
        steps > 0
          ? `The code came to its end after ${plural(steps, "step")}.`
          : "The code came to its end, and never called report(x).";
      return { status: "limit", message, isOfCode: true };
    },
  };
}
