import type { Outline, RunOutline } from "./outline.ts";
import {
  data,
  helpers,
  imports,
  MAIN,
  PLOT,
  preconditioner,
  quoted,
  readMatrix,
  settings,
  stencilRows,
  vector,
} from "./python.ts";
import { lines, paragraphs } from "./text.ts";

const SHARED = `def operator(apply, r):
    return sparse.linalg.LinearOperator((len(r), len(r)), apply, dtype=r.dtype)


def watch(solver, B, r, goal, residual, **options):
    """Runs a solver on B y = r until residual(y) is down to the goal. Returns y, and those norms."""
    last, norms = 0 * r, [np.linalg.norm(r)]

    def callback(y):
        last[:] = y
        norms.append(np.linalg.norm(residual(y)))
        if norms[-1] <= goal:
            raise StopIteration

    try:
        y, _ = solver(operator(B, r), r, rtol=0, maxiter=MAX_ITERATIONS, callback=callback, **options)
        if not np.array_equal(y, last):  # It ended on a half step.
            callback(y)
    except StopIteration:
        pass
    return last, norms`;

const plain = (name: string): string => `def ${name}(A, M, r, goal):
    return watch(sparse.linalg.${name}, A, r, goal, lambda y: r - A(y), M=M and operator(M, r), atol=goal)`;

const SOLVERS: Record<RunOutline["solver"], string> = {
  cg: plain("cg"),
  bicgstab: plain("bicgstab"),
  minres: `def minres(A, M, r, goal, fold=False):
    """A polynomial in A alone is folded into the matrix, and then need not be definite."""
    right, inner = (M, None) if fold else (lambda v: v, M)
    # SciPy's MINRES is for real numbers, so a complex vector goes in as twice as many of those.
    real = lambda f: f and (lambda v: (f(np.ascontiguousarray(v).view(r.dtype)) + 0 * r).view(float))
    B, s = real(lambda v: A(right(v))), r.view(float)
    y, norms = watch(sparse.linalg.minres, B, s, goal, lambda y: s - B(y), M=inner and operator(real(inner), s))
    return right(y.view(r.dtype)), norms`,
  gmres: `def gmres(A, M, r, goal, restart=MAX_ITERATIONS, left=False):
    """SciPy has its preconditioner on the left, so it is given the product instead."""
    M = M or (lambda v: v)
    B, s = (lambda v: M(A(v)), M(r)) if left else (lambda v: A(M(v)), r)
    first, shares = np.linalg.norm(r), [1]
    y, _ = sparse.linalg.gmres(
        operator(B, r), s, rtol=goal / first, restart=min(restart, len(r)), maxiter=MAX_ITERATIONS,
        callback=shares.append, callback_type="legacy",
    )
    return y if left else M(y), first * np.array(shares)`,
};

function call(run: RunOutline): string {
  const options = [
    run.restart && `restart=${run.restart}`,
    run.isLeft && "left=True",
    run.solver === "minres" && run.polynomial && !run.hasJacobi && "fold=True",
  ];
  return `        (${quoted(run.label)}, ${run.solver}, dict(${options.filter(Boolean).join(", ")}), ${preconditioner(run)}),`;
}

export function scipyScript(outline: Outline): string {
  const { matrix, runs, isNegated } = outline;
  const main = lines(
    "def main():",
    "stencil" in matrix
      ? lines(
          "    grid, lo, hi = GRID, 0, int(np.prod(GRID))",
          "    A = sparse.csr_array(stencil_rows(grid, lo, hi)[::-1], shape=(hi, hi))",
        )
      : lines(`    A = 1.0 * ${readMatrix(outline)}`, "    lo, hi = 0, A.shape[0]"),
    "    times_A = lambda v: A @ v",
    `    b = ${vector(outline.rhs, "B")}${outline.isComplex ? " + 0j" : ""}`,
    `    x0 = ${vector(outline.x0, "X0")}`,
    isNegated && "    A, b = -A, -b  # A is negative definite.",
    runs.some((run) => run.hasJacobi) && "    diagonal = A.diagonal()",
    "    runs = [",
    ...runs.map(call),
    `    ]
    r, curves = b - times_A(x0), []
    reference = ${outline.isFromFirst ? "" : "np.linalg.norm(b) or "}np.linalg.norm(r) or 1
    for label, solver, options, M in runs:
        goal = TOLERANCE * reference
        dx, norms = solver(times_A, M, r, goal, **options) if np.linalg.norm(r) > goal else (0, [np.linalg.norm(r)])
        residual = np.linalg.norm(b - times_A(x0 + dx)) / reference
        print(f"{label}: {len(norms) - 1} iterations, residual {residual:.1e}")
        curves.append((label, np.array(norms) / reference))
    plot(curves)`,
  );
  const head = paragraphs([
    '"""An experiment from Krylov Lab, for SciPy 1.15 or later. Run it with: python FILE"""',
    imports(outline, [], ["import scipy.sparse as sparse", "import scipy.sparse.linalg"]),
    settings(outline),
  ]);
  const solvers = [...new Set(runs.map(({ solver }) => SOLVERS[solver]))];
  const shared = runs.every(({ solver }) => solver === "gmres") ? SHARED.split("\n\n\n")[0] : SHARED;
  return `${paragraphs([head, main, "stencil" in matrix && stencilRows(matrix.stencil), ...helpers(outline, runs), shared, ...solvers, PLOT, data(outline), MAIN], "\n\n\n")}\n`;
}
