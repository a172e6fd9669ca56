import { listOf } from "../../numerics/linalg/values.ts";
import type { Spec } from "../experiment.ts";
import type { PortableExperiment, PortableRun, PortableVector } from "./portable.ts";
import type { PortablePolynomial } from "./portable-polynomial.ts";
import { arrangementData } from "./python-factors.ts";
import {
  comment,
  hasStep,
  indented,
  lines,
  literal,
  missingFile,
  NEEDED_FILE,
  paragraphs,
  rootsOf,
  triplets,
  wrapped,
} from "./text.ts";

// What the SciPy script and the PETSc script share. Both work on the rows from `lo` to `hi`, as NumPy arrays.

/** A JSON string is a Python string too, but half a surrogate pair cannot be printed. */
export const quoted = (text: string): string => JSON.stringify(text.replace(/\p{Cs}/gu, "\uFFFD"));

export const list = (numbers: unknown): string => `[${(numbers as number[]).join(", ")}]`;

export function settings({ matrix, tolerance, maxIterations, notes }: PortableExperiment): string {
  return lines(
    ...notes.map((note) => comment("#", note)),
    "stencil" in matrix && `GRID = ${list(matrix.stencil.grid)}`,
    "path" in matrix && `MATRIX = ${quoted(matrix.path)}  ${comment("#", NEEDED_FILE)}`,
    `TOLERANCE = ${tolerance}`,
    `MAX_ITERATIONS = ${maxIterations}`,
  );
}

function coefficients({ id, wavenumber, walls, velocity, scheme, reaction, ratio }: Spec): string {
  if (id === "anisotropic") {
    return `    ratio = ${ratio as number}
    centre, wall = 2 * (ratio + len(grid) - 1), 0
    sides = [(-ratio, -ratio)] + [(-1, -1)] * (len(grid) - 1)`;
  }
  if (id === "convection-diffusion") {
    return `    g = [v * h / 2 for v in ${list(velocity)}]
    diffusion = [${scheme === "upwind" ? "1 + abs(each) for each in g" : "1] * len(g)"}${scheme === "upwind" ? "]" : ""}
    centre, wall = 2 * sum(diffusion)${reaction ? ` + ${reaction as number} * h * h` : ""}, 0
    sides = [(-d - each, -d + each) for d, each in zip(diffusion, g)]`;
  }
  return lines(
    id === "helmholtz" && `    kh = ${wavenumber as number} * h`,
    `    centre, wall = 2 * len(grid)${id === "helmholtz" ? " - kh**2" : ""}, ${walls === "absorbing" ? "-1 / (1 - 1j * kh)" : 0}`,
    "    sides = [(-1, -1)] * len(grid)",
  );
}

export function stencilRows(spec: Spec): string {
  return `def stencil_rows(grid, lo, hi):
    """Rows lo to hi of the ${spec.id} matrix times h^2, as CSR arrays. The first axis runs fastest."""
${hasStep(spec) ? "    h = 1 / (grid[0] + 1)\n" : ""}${coefficients(spec)}
    row = np.arange(lo, hi)
    entries, stride = [(row, centre + 0.0 * row, row >= 0)], 1
    for points, (below, above) in zip(grid, sides):
        at = row // stride % points
        entries = [(row - stride, below + 0.0 * row, at > 0), *entries, (row + stride, above + 0.0 * row, at < points - 1)]
        stride *= points
    columns, values, inside = (np.stack(part, axis=1) for part in zip(*entries))
    values = values.astype(np.result_type(values, wall))
    values[:, len(grid)] += wall * (~inside).sum(axis=1)
    return np.append(0, inside.sum(axis=1).cumsum()), columns[inside], values[inside]`;
}

/** The expression that reads a matrix that has no stencil. */
export function readMatrix({ matrix }: PortableExperiment, path = "MATRIX"): string {
  return `mmread(${"path" in matrix ? `existing(${path})` : "io.StringIO(ENTRIES)"}, spmatrix=False).tocsr()`;
}

export function imports({ matrix }: PortableExperiment, others: readonly string[]): string {
  return paragraphs([
    lines("entries" in matrix && "import io", "path" in matrix && "import os", "import sys"),
    lines("import numpy as np", ...others, !("stencil" in matrix) && "from scipy.io import mmread"),
  ]);
}

/** Long data goes at the end, out of the way. */
export function data({ matrix, rhs, x0, runs }: PortableExperiment): string {
  const A = "entries" in matrix ? matrix.entries : undefined;
  const values = (name: string, vector: PortableVector): string | false =>
    vector.id === "values" && `${name} = [${indented(wrapped(listOf(vector.values).map(literal), 4), 4)}]`;
  return lines(
    A &&
      lines(
        `ENTRIES = """%%MatrixMarket matrix coordinate ${A.im ? "complex" : "real"} general`,
        `${A.rows} ${A.cols} ${A.re.length}`,
        triplets(A).join("\n"),
        '"""',
      ),
    values("B", rhs),
    values("X0", x0),
    ...runs.map(({ factors }, k) => factors?.arrangement && arrangementData(factors.arrangement, k)),
  );
}

export function vector(portable: PortableVector, name: string): string {
  switch (portable.id) {
    case "zero":
      return "np.zeros(hi - lo)";
    case "ones":
      return "np.ones(hi - lo)";
    case "solution-ones":
      return "times_A(np.ones(hi - lo))";
    case "random":
      return `stream(${portable.seed}, lo, hi)`;
    case "point":
      return '1.0 * (np.arange(lo, hi) == np.ravel_multi_index([m // 2 for m in grid], grid, order="F"))';
    case "supplied":
      throw new Error("That vector comes only from code, which this script does not have.");
    case "values":
      return `1.0 * np.array(${name})[lo:hi]`;
  }
}

const EXISTING = `def existing(path):
    return path if os.path.isfile(path) else sys.exit(f"${missingFile("{path}")}")`;

const STREAM = `def stream(seed, lo, hi):
    """Entries lo to hi of the lab's random vector."""
    modulus = 2147483647
    state, values = seed * pow(16807, lo, modulus), np.empty(hi - lo)
    for i in range(hi - lo):
        state = 16807 * state % modulus
        values[i] = 2 * state / modulus - 1
    return values`;

const RECURRENCE = `def recurrence(B, first, steps):
    """v -> p(B) v, by a three-term recurrence. It takes no inner product."""

    def apply(v):
        z, older = first * v, 0
        for a, b, c, d in steps:
            z, older = a * B(z) + b * z + c * older + d * v, z
        return z

    return apply`;

const CHEBYSHEV = `def chebyshev(B, degree, a, b):
    """v -> p(B) v, for the p with the smallest |1 - x p(x)| on [a, b]."""
    centre, radius = (b + a) / 2, (b - a) / 2
    steps, rho = [], radius / centre
    for _ in range(degree):
        rho, before = 1 / (2 * centre / radius - rho), rho
        steps.append((-2 * rho / radius, 1 + rho * before, -rho * before, 2 * rho / radius))
    return recurrence(B, 1 / centre, steps)`;

const ROOTS = `def from_roots(B, paired, roots):
    """v -> p(B) v, where 1 - x p(x) has these roots. If paired, a complex one brings its conjugate."""

    def apply(v):
        z = 0
        for i, root in enumerate(roots):
            u = (2 * root.real * v - B(v)) / abs(root) ** 2 if paired and root.imag else v / root
            z = z + u
            if i + 1 < len(roots):
                v = v - B(u)
        return z

    return apply`;

const ON_TOP = `def on_top(base, polynomial, times_A, *arguments):
    """v -> p(M^-1 A) M^-1 v, where the base applies M^-1."""
    apply = polynomial(lambda v: base(times_A(v)), *arguments)
    return lambda v: apply(base(v))`;

const ABSOLUTE = `def absolute(diagonal, starts, values):
    """The moduli of the diagonal. In place of a zero stands the largest of its row, or else the smallest other."""
    moduli = abs(diagonal)
    for i in np.flatnonzero(moduli == 0):
        moduli[i] = abs(values[starts[i] : starts[i + 1]]).max(initial=0)
    return np.where(moduli > 0, moduli, min(moduli[moduli > 0], default=1))`;

/** A polynomial, a base, or the one on top of the other. */
type Applied = PortablePolynomial & Pick<PortableRun, "jacobi" | "factors">;

/** The expression for Jacobi's v ↦ M⁻¹v. */
export const dividing = ({ jacobi }: Applied): string | undefined =>
  jacobi && `lambda v: v / ${jacobi === "plain" ? "diagonal" : "moduli"}`;

/** The functions that the matrix, the vectors and these runs' preconditioners call. */
export function helpers({ matrix, rhs, x0 }: PortableExperiment, runs: readonly Applied[]): (string | false)[] {
  return [
    "path" in matrix && EXISTING,
    (rhs.id === "random" || x0.id === "random") && STREAM,
    runs.some(({ polynomial }) => polynomial?.form === "recurrence") && RECURRENCE,
    runs.some((run) => run.chebyshev) && CHEBYSHEV,
    runs.some(({ polynomial }) => polynomial?.form === "roots") && ROOTS,
    runs.some((run) => run.polynomial && (run.jacobi ?? run.factors)) && ON_TOP,
    runs.some(({ jacobi }) => jacobi === "absolute") && ABSOLUTE,
  ];
}

/** The expression for v ↦ M⁻¹v, given that of its base, with its table of numbers at this depth. */
export function preconditioner({ polynomial: p, chebyshev, remark }: Applied, base?: string, depth = 12): string {
  if (!p) return base ?? "None";
  const call = (name: string, rest: string): string =>
    base ? `on_top(${base}, ${name}, times_A, ${rest})` : `${name}(times_A, ${rest})`;
  if (chebyshev) return call("chebyshev", [chebyshev.degree, ...chebyshev.interval].join(", "));
  const table = (rows: readonly string[]): string => `[  ${comment("#", remark!)}${indented(rows, depth)}]`;
  if (p.form === "roots")
    return call("from_roots", `${rootsOf(p).isPaired ? "True" : "False"}, ${table(wrapped(rootsOf(p).roots, 2))}`);
  return call(
    "recurrence",
    `${literal(p.first)}, ${table(p.steps.map(({ a, b, c, d }) => `(${[a, b, c, d].map(literal).join(", ")})`))}`,
  );
}

export const PLOT = `def plot(curves):
    try:
        import matplotlib.pyplot as plt
    except ImportError:
        return print("Install matplotlib to see the curves.")
    plt.rcParams["text.parse_math"] = False
    plt.legend([plt.semilogy(curve)[0] for _, curve in curves], [label for label, _ in curves])
    plt.xlabel("iterations")
    plt.ylabel("relative residual")
    plt.show()`;

export const MAIN = `if __name__ == "__main__":
    main()`;
