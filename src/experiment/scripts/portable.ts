import { hasCode } from "../../numerics/core/code/script.ts";
import { isMultilevel } from "../../numerics/core/levels.ts";
import { InputError, Refusal } from "../../numerics/errors.ts";
import type { Csr } from "../../numerics/linalg/sparse/csr.ts";
import type { Values } from "../../numerics/linalg/values.ts";
import { isComplexPolynomial } from "../../numerics/polynomials/polynomial.ts";
import type { Task } from "../../numerics/task.ts";
import type { Experiment, RunSpec, Spec } from "../experiment.ts";
import { preconditionerName } from "../labels.ts";
import { preconditioners } from "../registries/preconditioners.ts";
import { problems } from "../registries/problems.ts";
import { solvers } from "../registries/solvers.ts";
import { lookUp } from "../run-spec.ts";
import type { LoadedProblem, Vectors } from "../running/loaded-problem.ts";
import { CODE_FIELDS, KNOWN, requireKnown, unknownField, unknownSetting } from "./known-fields.ts";
import { codeOf, type Code } from "./matlab-code.ts";
import { plainHeader, type OwnFile } from "./plain-file.ts";
import { isFactorisation, portableFactors, type PortableFactors } from "./portable-factors.ts";
import { differenceOf, isComplexMultigrid, portableMultigrid, type PortableMultigrid } from "./portable-multigrid.ts";
import { portablePolynomial, type PortablePolynomial } from "./portable-polynomial.ts";
import type { Target } from "./targets.ts";
import { MOST_NUMBERS } from "./text.ts";

/** A run in terms that any library has. */
export interface PortableRun extends PortablePolynomial {
  readonly label: string;
  readonly solver: "cg" | "minres" | "gmres" | "bicgstab" | "richardson" | "own";
  /** Only for MATLAB: the code of the solver, and that of the preconditioner or of its polynomial's base. */
  readonly solverCode?: Code;
  readonly baseCode?: Code;
  /** What the script's M must be multiplied by, to be the lab's. */
  readonly sign: number;
  /** Richardson's step. That solver comes only with multigrid. */
  readonly omega?: number;
  readonly restart?: number;
  readonly isLeft: boolean;
  /** CG goes on past a wrong sign. */
  readonly goesOn: boolean;
  /** MINRES runs on A p(A). */
  readonly isFolded: boolean;
  /** What the preconditioner is, or what its polynomial sits on: one of these two, or neither. */
  readonly jacobi?: "plain" | "absolute";
  readonly factors?: PortableFactors;
  /** In place of the others, and only for PETSc. */
  readonly multigrid?: PortableMultigrid;
}

export type PortableVector =
  | { readonly id: "zero" | "ones" | "solution-ones" | "point" | "supplied" }
  | { readonly id: "random"; readonly seed: number }
  | { readonly id: "values"; readonly values: Values };

/** A file that a script reads: the user's own, or else the export of the matrix. */
export interface NeededFile {
  readonly path: string;
  readonly isOwn: boolean;
}

/** An experiment as a script repeats it. */
export interface PortableExperiment {
  /** A stencil, a user's code, entries to be written into the script, or a Matrix Market file with this header. */
  readonly matrix:
    | { readonly stencil: Spec }
    | { readonly code: Code }
    | { readonly entries: Csr }
    | (NeededFile & { readonly field: string; readonly symmetry: string });
  readonly rhs: PortableVector;
  readonly x0: PortableVector;
  /** The diagonal of A is negative, and the script solves −A x = −b. The polynomials are those for −A. */
  readonly isNegated: boolean;
  readonly isComplex: boolean;
  readonly tolerance: number;
  readonly maxIterations: number;
  /** The tolerance is a share of ‖r₀‖, not of ‖b‖. */
  readonly isFromFirst: boolean;
  readonly runs: readonly PortableRun[];
  /** What the script leaves out or does otherwise, in sentences. A mistake in code may be quoted. */
  readonly notes: readonly string[];
}

function cannotExport(why: string): never {
  throw new InputError(`${why} The matrix and the right-hand side can always be exported as Matrix Market files.`);
}

export function* portableOf(
  target: Target,
  experiment: Experiment,
  loaded: LoadedProblem,
  vectors: Vectors,
  ownFile?: OwnFile,
): Task<PortableExperiment> {
  const { problem, stop } = experiment;
  if (loaded.problem.kind !== "system" || loaded.problem.matrix.rows !== loaded.problem.matrix.cols)
    cannotExport("Only a square linear system can be exported as a script.");
  if (stop.criterion !== "residual" && stop.criterion !== "first-residual")
    cannotExport("A script can stop only on the residual. Change the stopping rule.");
  const isNegated = loaded.facts.sign < 0;
  const [runs, notes]: [PortableRun[], string[]] = [[], []];
  for (const [i, run] of experiment.runs.entries()) {
    try {
      const portable = yield* portableRun(target, run, loaded, isNegated);
      runs.push(portable);
      const difference = portable.multigrid && differenceOf(portable.multigrid);
      for (const each of difference ? [difference] : (portable.factors?.differences ?? []))
        notes.push(`Run ${i + 1} ${each}`);
      if (portable.isLeft)
        notes.push(`Run ${i + 1} stops on ‖M⁻¹r‖ here, and on ‖r‖ in the lab, so its count may differ.`);
      if (run.solver.id === "gmres" && run.solver.orthogonalisation !== "auto")
        notes.push(`Run ${i + 1} has the library's own Gram–Schmidt here, so its curve may differ.`);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      notes.push(`Run ${i + 1} is left out: ${error.message}`);
    }
  }
  if (runs.length === 0) cannotExport(["No run can be exported.", ...notes].join(" "));
  const known = target === "matlab" && problem.id === "own" ? CODE_FIELDS : KNOWN[problem.id];
  const isKnown = known !== undefined && !unknownField(problems.of(problem), problem, known);
  const matrix = portableMatrix(problem, loaded, isKnown, ownFile);
  if ("code" in matrix || runs.some((run) => run.solverCode ?? run.baseCode))
    notes.push(
      "The script runs this experiment's code without the lab's limits. If that code is not yours, read it first.",
    );
  const vector = (spec: Spec, values: Values): PortableVector => {
    const hasFormula =
      isKnown &&
      (["zero", "ones", "random", "solution-ones"].includes(spec.id) ||
        (spec.id === "point" && "stencil" in matrix) ||
        (spec.id === "supplied" && "code" in matrix));
    if (hasFormula) return spec as PortableVector;
    if (values.re.every((entry) => entry === 0) && !values.im) return { id: "zero" };
    return values.re.length <= MOST_NUMBERS
      ? { id: "values", values }
      : cannotExport("A vector is too long to be written into a script.");
  };
  return {
    matrix,
    rhs: vector(experiment.rhs, vectors.b),
    x0: vector(experiment.x0, vectors.x0),
    isNegated,
    isComplex:
      loaded.facts.isComplex ||
      Boolean(vectors.b.im ?? vectors.x0.im) ||
      runs.some(({ polynomial }) => polynomial && isComplexPolynomial(polynomial)) ||
      runs.some(({ multigrid }) => multigrid && isComplexMultigrid(multigrid)),
    tolerance: stop.tolerance,
    maxIterations: stop.maxIterations,
    isFromFirst: stop.criterion === "first-residual",
    runs,
    notes,
  };
}

function portableMatrix(
  problem: Spec,
  loaded: LoadedProblem,
  isKnown: boolean,
  ownFile?: OwnFile,
): PortableExperiment["matrix"] {
  if (isKnown && "grid" in problem) return { stencil: problem };
  if (isKnown && problem.id === "own") return { code: codeOf("problem", problem) };
  const A = loaded.problem.matrix;
  const header = isKnown && ownFile && plainHeader(ownFile);
  // Beyond its format and a pattern's ones, a note means that the lab had to interpret the file.
  const isAsWritten =
    header &&
    loaded.problem.display!.notes!.length <= (header.field === "pattern" ? 2 : 1) &&
    (header.field === "complex") === (A.im !== undefined);
  if (isAsWritten) return { path: ownFile.path, isOwn: true, ...header };
  if (A.re.length <= MOST_NUMBERS) return { entries: A };
  const name = ((problem.path as string | undefined) ?? problem.id).replace(/^.*[\\/]/s, "").replace(/\W/g, "_");
  return { path: `${name}_lab.mtx`, isOwn: false, field: A.im ? "complex" : "real", symmetry: "general" };
}

function* portableRun(target: Target, run: RunSpec, loaded: LoadedProblem, isNegated: boolean): Task<PortableRun> {
  const { solver, preconditioner } = run;
  const descriptor = solvers.of(solver);
  if (hasCode(run) && target !== "matlab") throw new Refusal("only the script for MATLAB and Octave can hold code.");
  const solverCode = solver.id === "own" ? codeOf("solver", solver) : undefined;
  const isMultigrid = preconditioner?.id === "multigrid";
  if (isMultigrid && target !== "petsc") throw new Refusal("only the script for PETSc has multigrid.");
  const isCycling = isMultigrid && solver.omega !== undefined;
  if (!(solverCode || solver.id in KNOWN) || (solver.id === "richardson" && !isCycling))
    throw new Refusal(`scripts have CG, MINRES, GMRES and BiCGStab, but not ${descriptor.name}.`);
  requireKnown(descriptor, solver, solverCode && CODE_FIELDS);
  if (!["right", "left", undefined].includes(solver.side as string)) throw unknownSetting("Side");
  const { hasPolynomial, base: under, fullLabel } = lookUp(run);
  const base = hasPolynomial ? under : preconditioner;
  const baseCode = base?.id === "own" ? codeOf("preconditioner", base) : undefined;
  const unknown = [
    !base || baseCode || base.id === "jacobi" || isFactorisation(base) || isMultigrid ? undefined : base,
    preconditioner && preconditioners.of(preconditioner).shape === "rational" && preconditioner,
  ].find(Boolean);
  if (unknown)
    throw new Refusal(
      `scripts have Jacobi, IC, ILU, ICT, ILUT and the polynomials, but not ${preconditionerName(unknown)}${base === unknown && hasPolynomial ? " under one" : ""}.`,
    );
  const jacobi = base?.id === "jacobi" ? (base.absolute ? "absolute" : "plain") : undefined;
  if (jacobi) requireKnown(preconditioners.of(base!), base!);
  const factors =
    base && isFactorisation(base) ? yield* portableFactors(target, base, loaded.system, hasPolynomial) : undefined;
  // Any other base changes its sign with A.
  const isMirrored = isNegated && (!base || jacobi === "absolute");
  const own = yield* loaded.system.with(preconditioner, function* ({ plan }): Task<
    Pick<PortableRun, "multigrid" | "sign" | keyof PortablePolynomial>
  > {
    // The script's M suits a positive A. A user's may have either sign, whatever that of A.
    const sign = baseCode && !hasPolynomial ? plan.sign : isNegated && (hasPolynomial || !isMirrored) ? -1 : 1;
    if (isMultilevel(plan))
      return { sign, multigrid: portableMultigrid(preconditioner!, plan, loaded.problem, isNegated) };
    return { sign, ...portablePolynomial(preconditioner, plan.design, isMirrored) };
  });
  return {
    label: fullLabel,
    solver: solver.id as PortableRun["solver"],
    omega: solver.omega as number | undefined,
    restart: solver.restart as number | undefined,
    isLeft: solver.side === "left" && preconditioner !== undefined,
    goesOn: solver.continueIndefinite === true,
    isFolded: solver.id === "minres" && own.polynomial !== undefined && !base,
    solverCode,
    baseCode,
    jacobi,
    factors,
    ...own,
  };
}
