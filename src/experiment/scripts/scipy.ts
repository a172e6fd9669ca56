import type { PortableExperiment, PortableRun } from "./portable.ts";
import * as python from "./python.ts";
import { inScipy, SPILU } from "./python-factors.ts";
import { lines, paragraphs } from "./text.ts";

const OPERATOR = `def operator(apply, r):
    return sparse.linalg.LinearOperator((len(r), len(r)), apply, dtype=r.dtype)`;

const WATCH = `def watch(solver, B, r, goal, residual, **options):
    """Runs a solver on B y = r until residual(y) is down to the goal. Returns y, those norms, and any trouble."""
    last, norms, trouble = 0 * r, [np.linalg.norm(r)], None

    def callback(y):
        norm = np.linalg.norm(residual(y))
        if not np.isfinite(norm):
            raise ValueError("a number overflowed, or a divisor was zero")
        last[:] = y
        norms.append(norm)
        if norm <= goal:
            raise StopIteration

    try:
        y, info = solver(operator(B, r), r, rtol=0, maxiter=MAX_ITERATIONS, callback=callback, **options)
        if not np.array_equal(y, last):  # It ended on a half step.
            callback(y)
        trouble = info < 0 and "a divisor was zero"
    except StopIteration:
        pass
    except ValueError as error:  # SciPy's MINRES raises one too.
        trouble = str(error)
    return last, norms, trouble`;

const SOLVERS: Partial<Record<PortableRun["solver"], string>> = {
  cg: `def cg(A, M, r, goal, go_on=False):
    """SciPy's CG goes on past a wrong sign, so the products look for one."""

    def definite(apply, name):
        def product(v):
            w = apply(v)
            if not go_on and np.vdot(v, w).real < 0:
                raise ValueError(f"the {name} is not definite")
            return w

        return product

    M = M and operator(definite(M, "preconditioner"), r)
    return watch(sparse.linalg.cg, definite(A, "matrix"), r, goal, lambda y: r - A(y), M=M, atol=goal)`,
  bicgstab: `def bicgstab(A, M, r, goal):
    least = max(goal, np.finfo(float).tiny)  # With 0 it would divide by the residual of an exact half step.
    return watch(sparse.linalg.bicgstab, A, r, goal, lambda y: r - A(y), M=M and operator(M, r), atol=least)`,
  minres: `def minres(A, M, r, goal, fold=False):
    """A polynomial in A alone is folded into the matrix, and then need not be definite."""
    right, inner = (M, None) if fold else (lambda v: v, M)
    # SciPy's MINRES is for real numbers, so a complex vector goes in as twice as many of those.
    real = lambda f: f and (lambda v: (f(np.ascontiguousarray(v).view(r.dtype)) + 0 * r).view(float))
    B, s = real(lambda v: A(right(v))), r.view(float)
    inner = inner and operator(real(inner), s)
    y, norms, trouble = watch(sparse.linalg.minres, B, s, goal, lambda y: s - B(y), M=inner)
    return right(y.view(r.dtype)), norms, trouble and trouble.replace("non-symmetric matrix", "indefinite preconditioner")`,
  gmres: `def gmres(A, M, r, goal, restart=MAX_ITERATIONS, left=False):
    """SciPy has its preconditioner on the left, so it is given the product instead."""
    M = M or (lambda v: v)
    B, s = (lambda v: M(A(v)), M(r)) if left else (lambda v: A(M(v)), r)
    first, shares = np.linalg.norm(r), [1]
    y, _ = sparse.linalg.gmres(
        operator(B, r), s, rtol=goal / first, restart=min(restart, MAX_ITERATIONS), maxiter=MAX_ITERATIONS,
        callback=shares.append, callback_type="legacy",
    )
    return y if left else M(y), first * np.array(shares), None`,
};

function call(run: PortableRun, k: number): string {
  const M = python.preconditioner(run, run.factors ? inScipy(run.factors, k) : python.dividing(run));
  const options = [
    run.restart && `restart=${run.restart}`,
    run.isLeft && "left=True",
    run.isFolded && "fold=True",
    run.goesOn && "go_on=True",
  ];
  return `        (${python.quoted(run.label)}, ${run.solver}, dict(${options.filter(Boolean).join(", ")}), ${M}),`;
}

export function scipyScript(portable: PortableExperiment): string {
  const { matrix, runs, isNegated } = portable;
  const hasFactors = runs.some((run) => run.factors);
  const main = lines(
    "def main():",
    `    if hasattr(sys.stdout, "reconfigure"):  # A label may hold letters that the terminal lacks.
        sys.stdout.reconfigure(errors="replace")
    np.seterr(all="ignore")  # A run that fails says so itself.`,
    "stencil" in matrix
      ? lines(
          "    grid, lo, hi = GRID, 0, int(np.prod(GRID))",
          "    A = sparse.csr_array(stencil_rows(grid, lo, hi)[::-1], shape=(hi, hi))",
        )
      : lines(`    A = 1.0 * ${python.readMatrix(portable)}`, "    lo, hi = 0, A.shape[0]"),
    "    times_A = lambda v: A @ v",
    `    b = ${python.vector(portable.rhs, "B")}${portable.isComplex ? " + 0j" : ""}`,
    `    x0 = ${python.vector(portable.x0, "X0")}`,
    isNegated && "    A, b = -A, -b  # The diagonal of A is negative.",
    runs.some((run) => run.jacobi) && "    diagonal = A.diagonal()",
    runs.some((run) => run.jacobi === "absolute") && "    moduli = absolute(diagonal, A.indptr, A.data)",
    "    runs = [",
    ...runs.map(call),
    `    ]
    r, curves = b - times_A(x0), []
    reference = ${portable.isFromFirst ? "" : "np.linalg.norm(b) or "}np.linalg.norm(r) or 1
    for label, solver, options, M in runs:
        goal = TOLERANCE * reference
        dx, norms, trouble = 0, [np.linalg.norm(r)], None${hasFactors ? "\n        if isinstance(M, str):\n            trouble = M" : ""}
        ${hasFactors ? "elif" : "if"} MAX_ITERATIONS > 0 and norms[0] > goal:
            dx, norms, trouble = solver(times_A, M, r, goal, **options)
        residual = np.linalg.norm(b - times_A(x0 + dx)) / reference
        print(f"{label}: {len(norms) - 1} iterations, residual {residual:.1e}")
        if trouble:
            print(f"  It stopped early: {trouble}.")
        curves.append((label, np.array(norms) / reference))
    plot(curves)`,
  );
  const head = paragraphs([
    '"""An experiment from Krylov Lab, for SciPy 1.15 or later. Run it with: python FILE"""',
    python.imports(portable, ["import scipy.sparse as sparse", "import scipy.sparse.linalg"]),
    python.settings(portable),
  ]);
  const solvers = [...new Set(runs.map(({ solver }) => SOLVERS[solver]))];
  const watch = runs.some(({ solver }) => solver !== "gmres") && WATCH;
  return `${paragraphs([head, main, "stencil" in matrix && python.stencilRows(matrix.stencil), ...python.helpers(portable, runs), hasFactors && SPILU, OPERATOR, watch, ...solvers, python.PLOT, python.data(portable), python.MAIN], "\n\n\n")}\n`;
}
