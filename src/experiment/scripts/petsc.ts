import * as multigrid from "./petsc-multigrid.ts";
import type { PortableExperiment, PortableRun } from "./portable.ts";
import type { PortableFactors } from "./portable-factors.ts";
import * as python from "./python.ts";
import { hasPmat, petscDefinitions, petscSettings, wholeInPetsc } from "./python-factors.ts";
import { indented, lines, paragraphs } from "./text.ts";

/** PETSc itself has plain Jacobi, Chebyshev's polynomial alone or on that, and factors in its own orders. */
function needsShell({ polynomial, chebyshev, isFolded, jacobi, factors }: PortableRun): boolean {
  if (jacobi === "absolute" || factors?.isInBlocks === false) return true;
  return polynomial !== undefined && (!chebyshev || isFolded);
}

const factorsOf = (runs: readonly PortableRun[], isInBlocks: boolean): PortableFactors[] =>
  runs.flatMap(({ factors }) => (factors?.isInBlocks === isInBlocks ? factors : []));

const NEVER = "min(n, MAX_ITERATIONS)";

const SHELL = `class Shell:
    """A function on the local rows of a vector, as a preconditioner or as a matrix."""

    def __init__(self, function):
        self.function = function

    def apply(self, _, x, y):
        y.array[:] = self.function(x.array_r)

    mult = apply`;

const FROM_ROWS = `def from_rows(sizes, starts, columns, values):
    """A matrix from this rank's rows, as CSR arrays."""
    csr = starts.astype(PETSc.IntType), columns.astype(PETSc.IntType), values.astype(PETSc.ScalarType)
    return PETSc.Mat().createAIJ(sizes, csr=csr)`;

function solveFunction(runs: readonly PortableRun[]): string {
  const [hasShell, hasMinres] = [runs.some(needsShell), runs.some(({ solver }) => solver === "minres")];
  const hasCycle = runs.some((run) => run.multigrid?.coarsening === "geometric");
  return lines(
    `def solve(A, times_A, r, goal, settings, ${hasShell ? "M=None, fold=False" : ""}):`.replace(", ):", "):"),
    `    """Solves A dx = r. An option on the command line wins over the settings of the run."""`,
    runs.some(({ solver }) => solver === "gmres") &&
      `    if settings["ksp_type"] == "gmres":  # A long basis needs a second pass of Gram-Schmidt now and then.
        owner = "orthogonalization" if PETSc.Sys.getVersion() >= (3, 26) else "gmres"
        settings[f"ksp_{owner}_cgs_refinement_type"] = "refine_ifneeded"`,
    "    options, ksp, dx, norms = PETSc.Options(), PETSc.KSP().create(), r.duplicate(), []",
    hasShell &&
      `    if fold:  # MINRES runs on A p(A), which needs no definite p.
        A = PETSc.Mat().createPython(A.getSizes(), Shell(lambda v: times_A(M(v))))
        A.setUp()`,
    `    ksp.setOperators(A${hasPmat(factorsOf(runs, true)) ? ', settings.pop("pmat", A)' : ""})`,
    hasCycle &&
      `    multigrid = settings.pop("multigrid", None)
    if multigrid:
        settings |= multigrid.prepare(ksp, A)`,
    `    ours = {name: value for name, value in settings.items() if not options.hasName(name)}
    for name, value in ours.items():
        options[name] = value`,
    hasShell &&
      `    if M and not fold:
        ksp.pc.setType("python")
        ksp.pc.setPythonContext(Shell(M))`,
    `    ksp.setTolerances(rtol=goal / r.norm(), atol=0, divtol=1e16, max_it=MAX_ITERATIONS)
    ksp.setFromOptions()
    ksp.setUp()
    ksp.setConvergenceHistory()
    for name in ours:
        options.delValue(name)`,
    multigrid.hasShells(runs.map((run) => run.multigrid)) && "    if multigrid:\n        multigrid.finish(ksp.pc)",
    runs.some(({ solver }) => solver === "richardson") &&
      "    ksp.setMonitor(lambda *_: None)  # Unwatched, Richardson's iteration would leave its steps to multigrid, and keep no norms.",
    hasMinres &&
      `    if ksp.getType() == "minres":  # It knows only a preconditioned norm, so the test recomputes the true one.
        work = r.duplicate()

        def test(ksp, step, _):
            norms.append(ksp.buildResidual(work).norm())
            return ksp.ConvergedReason.CONVERGED_ATOL if norms[-1] <= goal else 0

        ksp.setConvergenceTest(test)`,
    runs.some(({ solver, goesOn }) => solver === "cg" && !goesOn) &&
      `    if ksp.getType() == "cg":  # It stops where a sign changes, and so not at a wrong first one.
        ksp.pc.apply(r, dx)
        if min(r.dot(dx).real, dx.dot(A * dx).real) <= 0:
            return 0 * r, 0, np.array([r.norm()]), "the matrix or the preconditioner is not definite"`,
    "    ksp.solve(r, dx)",
    hasShell && "    if fold:\n        dx.array[:] = M(dx.array_r)",
    `    reasons = {value: name for name, value in vars(ksp.ConvergedReason).items() if name.startswith("DIVERGED")}
    trouble = ksp.getIterationNumber() < MAX_ITERATIONS and reasons.get(ksp.getConvergedReason())
    return dx, ksp.getIterationNumber(), np.array(norms or ksp.getConvergenceHistory()), trouble`,
  );
}

function call(run: PortableRun, k: number, isStencil: boolean): string {
  const { solver, restart, chebyshev, isLeft, jacobi, factors } = run;
  const simple = jacobi ? "jacobi" : "none";
  const options = {
    // Gropp's CG has the same iterates, and does not look for a wrong sign.
    ksp_type: solver === "bicgstab" ? "bcgs" : run.goesOn ? "groppcg" : solver,
    ...((solver === "cg" || solver === "richardson") && { ksp_norm_type: "unpreconditioned" }),
    ...(solver === "richardson" && { ksp_richardson_scale: run.omega! }),
    ...(solver === "gmres" && { ksp_gmres_restart: restart ?? NEVER }),
    ...((solver === "gmres" || solver === "bicgstab") && { ksp_pc_side: isLeft ? "left" : "right" }),
    ...(needsShell(run)
      ? run.isFolded && { pc_type: "none" }
      : chebyshev
        ? {
            // From a zero start, degree + 1 steps of the Chebyshev iteration apply the polynomial.
            pc_type: "ksp",
            ksp_ksp_type: "chebyshev",
            ksp_ksp_chebyshev_eigenvalues: chebyshev.interval.join(","),
            ksp_ksp_max_it: chebyshev.degree + 1,
            ksp_ksp_norm_type: "none",
            ksp_pc_type: simple,
          }
        : !run.multigrid && !factors && { pc_type: simple }),
  };
  const written = Object.entries(options).map(
    ([name, value]) => `${name}=${typeof value === "number" || value === NEVER ? value : python.quoted(String(value))}`,
  );
  const more = run.multigrid
    ? multigrid.setting(run.multigrid, isStencil)
    : factors?.isInBlocks && petscSettings(factors);
  const settingsText = more
    ? indented([written.join(", "), more], 12)
    : written.length > 3
      ? `\n            ${written.slice(0, 4).join(", ")},${written.length > 4 ? `\n            ${written.slice(4).join(", ")},` : ""}\n        `
      : written.join(", ");
  const base = factors ? wholeInPetsc(factors, k) : python.dividing(run);
  const shell = needsShell(run) ? `, ${python.preconditioner(run, base)}${run.isFolded ? ", True" : ""}` : "";
  return `        (${python.quoted(run.label)}, dict(${settingsText})${shell}),`;
}

export function petscScript(portable: PortableExperiment): string {
  const { matrix, runs, isNegated, isComplex } = portable;
  const [shells, multigrids] = [runs.filter(needsShell), runs.map((run) => run.multigrid)];
  const arranged = runs.map((run) => run.factors?.arrangement).find(Boolean);
  const main = lines(
    "def main():",
    '    np.seterr(all="ignore")  # A run that fails says so itself.',
    isComplex &&
      `    if not np.iscomplexobj(PETSc.ScalarType(0)):\n        sys.exit("This experiment is complex, and needs a PETSc that was built for complex numbers.")`,
    "stencil" in matrix
      ? `    grid = [int(points) for points in PETSc.Options().getString("grid", ",".join(map(str, GRID))).split(",")]
    if len(grid) != len(GRID):
        sys.exit(f"-grid needs {len(GRID)} sizes, with commas between them.")
    n = int(np.prod(grid))`
      : `    whole = ${python.readMatrix(portable, 'PETSc.Options().getString("matrix", MATRIX)')}\n    n = whole.shape[0]`,
    arranged &&
      `    if n != ${arranged.rows.length}:\n        sys.exit("A run has the lab's balance or order, which is for ${arranged.rows.length} unknowns.")`,
    `    b = PETSc.Vec().createMPI(n)
    x, y, r = b.duplicate(), b.duplicate(), b.duplicate()
    lo, hi = b.getOwnershipRange()`,
    "stencil" in matrix
      ? "    starts, columns, values = stencil_rows(grid, lo, hi)"
      : "    part = whole[lo:hi].sorted_indices()\n    starts, columns, values = part.indptr, part.indices, part.data",
    `    A = from_rows([b.getSizes(), b.getSizes()], starts, columns, values)

    def times_A(v):
        x.array[:] = v
        A.mult(x, y)
        return y.array.copy()

    b.array[:] = ${python.vector(portable.rhs, "B")}
    x0 = ${python.vector(portable.x0, "X0")}`,
    isNegated && "    A.scale(-1)  # The diagonal of A is negative.\n    b.scale(-1)",
    shells.some((run) => run.jacobi) && "    diagonal = A.getDiagonal().array.copy()",
    shells.some((run) => run.jacobi === "absolute") && "    moduli = absolute(diagonal, starts, values)",
    "    runs = [",
    ...runs.map((run, k) => call(run, k, "stencil" in matrix)),
    `    ]
    r.array[:] = b.array - times_A(x0)
    reference, curves = ${portable.isFromFirst ? "" : "b.norm() or "}r.norm() or 1, []
    for label, *run in runs:
        goal = TOLERANCE * reference
        dx, steps, norms, trouble = 0 * r, 0, np.array([r.norm()]), None
        if MAX_ITERATIONS > 0 and norms[0] > goal:
            dx, steps, norms, trouble = solve(A, times_A, r, goal, *run)
        y.array[:] = b.array - times_A(x0 + dx.array)
        PETSc.Sys.Print(f"{label}: {steps} iterations, residual {y.norm() / reference:.1e}")
        if trouble:
            PETSc.Sys.Print(f"  It stopped early: {trouble}.")
        curves.append((label, norms / reference))
    if PETSc.COMM_WORLD.rank == 0 and PETSc.Options().getBool("plot", True):
        plot(curves)`,
  );
  const head = paragraphs([
    `"""An experiment from Krylov Lab, for PETSc. It takes PETSc's own options too, as in:

    mpiexec -n 2 python FILE ${"stencil" in matrix ? `-grid ${(matrix.stencil.grid as number[]).join(",")} ` : ""}-ksp_monitor -plot false

The polynomials were made for this matrix. For another, check that their intervals still hold the spectrum.
"""`,
    python.imports(portable, ["import petsc4py"]),
    "petsc4py.init(sys.argv)\nfrom petsc4py import PETSc",
    python.settings(portable),
  ]);
  const parts = [
    head,
    main,
    "stencil" in matrix && python.stencilRows(matrix.stencil),
    FROM_ROWS,
    ...python.helpers(portable, [...shells, ...multigrid.shellPolynomials(multigrids)]),
    (shells.length > 0 || multigrid.hasShells(multigrids)) && SHELL,
    ...multigrid.definitions(multigrids),
    ...petscDefinitions(factorsOf(runs, true), factorsOf(runs, false)),
    solveFunction(runs),
    python.PLOT,
    python.data(portable),
    python.MAIN,
  ];
  return `${paragraphs(parts, "\n\n\n")}\n`;
}
