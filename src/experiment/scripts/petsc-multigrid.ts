// Multigrid in the PETSc script.
import type { Spec } from "../experiment.ts";
import { isSweep, type PortableCycle, type PortableMultigrid } from "./portable-multigrid.ts";
import type { PortablePolynomial } from "./portable-polynomial.ts";
import * as python from "./python.ts";
import { indented } from "./text.ts";

const INTERPOLATION = `def interpolations(grid, gap, levels):
    """The P of each level, from the finest on. Every second node of an axis is coarse, and the walls stay where they are."""
    axes = [np.concatenate([[1 - gap], np.arange(1, points + 1), [points + gap]]) for points in grid]
    size = lambda axes: int(np.prod([len(x) - 2 for x in axes]))
    for _ in range((levels or 30) - 1):
        if size(axes) <= (1 if levels else 20):
            return
        coarse = [x if len(x) == 3 else np.append(x[:-1:2], x[-1]) for x in axes]
        rows, cols = PETSc.Vec().createMPI(size(axes)), PETSc.Vec().createMPI(size(coarse))
        rest = np.arange(*rows.getOwnershipRange())[:, None]
        terms, stride = [(0, 1.0)], 1
        for x, X in zip(axes, coarse):  # Along each axis a node lies between two coarse ones. A wall has the value 0.
            rest, node = np.divmod(rest, len(x) - 2)
            right = np.searchsorted(X, x[node + 1])
            share = (x[node + 1] - X[right - 1]) / (X[right] - X[right - 1])
            pair = [(right - 2, (1 - share) * (right > 1)), (right - 1, share * (right < len(X) - 1))]
            terms = [(column + stride * j, weight * w) for j, w in pair for column, weight in terms]
            stride *= len(X) - 2
        columns, weights = (np.hstack(part) for part in zip(*terms))
        kept = weights != 0
        yield from_rows([rows.getSizes(), cols.getSizes()], np.append(0, kept.sum(axis=1).cumsum()), columns[kept], weights[kept])
        axes = coarse`;

const GEOMETRIC = `class Geometric:
    """The lab's cycle in PCMG, with Galerkin matrices and a direct solve on the last level.

    The smoother is a base, or on top of it a polynomial for each level, the finest first: Chebyshev's, given as
    (degree, a, b), or a function that makes v -> p(B) v from B. The extra levels of a finer grid take the first.
    """

    def __init__(self, grid, base, polynomials=(), up=None, lines=None, cycle="v", levels=None, steps=(1, 1), gap=1, damping=0):
        self.transfers = list(interpolations(grid, gap, levels))[::-1]  # PETSc counts from the coarsest level.
        self.polynomials = [*polynomials[::-1], *polynomials[:1] * len(self.transfers)]
        self.grid, self.base, self.up, self.lines = grid, base, up, lines
        self.cycle, self.steps, self.damping = cycle, steps, damping

    def smoother(self, base, steps):
        """The options for so many steps of x += S (b - A x), and the prefix of those of Chebyshev's polynomial."""
        within = lambda prefix, options: {prefix + name: value for name, value in options.items()}
        outer = dict(ksp_type="richardson", ksp_max_it=steps)
        if not self.polynomials or callable(self.polynomials[0]):
            return outer | base, None
        # From a zero start, degree + 1 steps of the Chebyshev iteration apply the polynomial.
        inner = dict(ksp_type="chebyshev", ksp_max_it=self.polynomials[0][0] + 1, ksp_norm_type="none") | base
        return (inner, "") if steps == 1 else (outer | dict(pc_type="ksp") | within("ksp_", inner), "ksp_")

    def prepare(self, ksp, A):
        """Hands the levels to a solver, and returns the options that go with them."""
        if self.damping:
            damped = A.copy()
            damped.shift(-1j * self.damping)
            ksp.setOperators(A, damped)
        if not self.transfers:
            return dict(pc_type="redundant")
        ksp.pc.setType("mg")
        ksp.pc.setMGLevels(len(self.transfers) + 1)
        options = dict(pc_type="mg", pc_mg_galerkin="both", pc_use_amat=False, pc_mg_cycle_type=self.cycle)
        options["mat_no_inode"] = True  # Or a sweep would take rows of one pattern as a block.
        ways = {"": self.smoother(self.base, self.steps[0])}
        if self.up or self.steps[0] != self.steps[1]:
            ways["up_"] = self.smoother(self.up or self.base, self.steps[1])
            options |= dict(pc_mg_distinct_smoothup=True, mg_levels_ksp_initial_guess_nonzero=True)
        for level, P in enumerate(self.transfers, 1):
            ksp.pc.setMGInterpolation(level, P)
            for way, (own, prefix) in ways.items():
                options |= {f"mg_levels_{way}{name}": value for name, value in own.items()}
                if prefix is not None:
                    options[f"mg_levels_{level}_{way}{prefix}ksp_chebyshev_eigenvalues"] = "%r,%r" % self.polynomials[level - 1][1:]
        return options`;

const FINISH = `
    def finish(self, pc):
        """Once the levels are there, puts in the smoothers that PETSc does not have."""
        if pc.getType() != "mg" or not (self.lines is not None or self.polynomials and callable(self.polynomials[0])):
            return
        for level in range(1, len(self.transfers) + 1):
            down, up = pc.getMGSmoother(level), self.steps[0] != self.steps[1] and pc.getMGSmootherUp(level)
            A, base = down.getOperators()[0], down.pc
            if self.lines is not None:
                base = line_solver(A, [max(1, points >> len(self.transfers) - level) for points in self.grid], self.lines)
            shell = Shell(on_base(self.polynomials[level - 1] if self.polynomials else lambda B: lambda v: v, A, base))
            for smoother in filter(None, [down, up]):
                own = PETSc.PC().createPython(shell)
                own.setOperators(A)
                smoother.setPC(own)`;

const ON_BASE = `def on_base(polynomial, A, base):
    """v -> p(M^-1 A) M^-1 v, on the local rows."""
    x, y = A.createVecs()

    def through(action, v):
        x.array[:] = v
        action(x, y)
        return y.array.copy()

    apply = polynomial(lambda v: through(base.apply, through(A.mult, v)))
    return lambda v: apply(through(base.apply, v))`;

const LINE_SOLVER = `def line_solver(A, grid, axis):
    """Solves exactly along the lines of a grid. Every rank solves them all, since a line may cross from one to the next."""
    starts, columns, values = A.getValuesCSR()
    distances = abs(columns - np.repeat(np.arange(*A.getOwnershipRange()), np.diff(starts)))
    kept = (distances == 0) | (distances == np.prod(grid[:axis]))
    pc = PETSc.PC().create()
    pc.setType("redundant")
    pc.setOperators(from_rows(A.getSizes(), np.append(0, kept.cumsum())[starts], columns[kept], values[kept]))
    return pc`;

function cyclesAmong(all: readonly (PortableMultigrid | undefined)[]): PortableCycle[] {
  return all.filter((each) => each?.coarsening === "geometric");
}

/** PETSc has Chebyshev's polynomial itself, and every base but the lines. */
function needsShell({ base, polynomials }: PortableCycle): boolean {
  return base?.id === "line-jacobi" || polynomials.some(({ chebyshev }) => !chebyshev);
}

/** The polynomials that the script has to apply itself. */
export function shellPolynomials(all: readonly (PortableMultigrid | undefined)[]): PortablePolynomial[] {
  return cyclesAmong(all).flatMap((cycle) => (needsShell(cycle) ? cycle.polynomials : []));
}

export function hasShells(all: readonly (PortableMultigrid | undefined)[]): boolean {
  return cyclesAmong(all).some(needsShell);
}

/** The definitions that these runs call. */
export function definitions(all: readonly (PortableMultigrid | undefined)[]): (string | false)[] {
  const cycles = cyclesAmong(all);
  if (cycles.length === 0) return [];
  const hasLines = cycles.some(({ base }) => base?.id === "line-jacobi");
  return [
    INTERPOLATION,
    hasShells(all) && ON_BASE,
    hasLines && LINE_SOLVER,
    hasShells(all) ? `${GEOMETRIC}\n${FINISH}` : GEOMETRIC,
  ];
}

function baseOptions(base: Spec | undefined, isUp = false): string {
  if (!base || !isSweep(base)) return `dict(pc_type="${base?.id === "jacobi" ? "jacobi" : "none"}")`;
  const way = base.id === "ssor" ? "symmetric" : Boolean(base.backward) === isUp ? "forward" : "backward";
  return `dict(pc_type="sor", pc_sor_omega=${base.omega as number}, pc_sor_local_${way}=True)`;
}

/** With a stencil, the command line may name another `grid`, and what depends on its step follows. */
function geometric(multigrid: PortableCycle, isStencil: boolean): string {
  const { grid, wallGap, damping, cycle, levels, before, after, base, polynomials } = multigrid;
  const finer = isStencil ? `(grid[0] + 1) / ${grid[0] + 1}` : "1";
  const each = polynomials.map((p) =>
    needsShell(multigrid)
      ? `lambda times_A: ${python.preconditioner(p, undefined, 20)}`
      : `(${[p.chebyshev!.degree, ...p.chebyshev!.interval].join(", ")})`,
  );
  const options = [
    base?.id === "sor" && `up=${baseOptions(base, true)}`,
    base?.id === "line-jacobi" && `lines=${"xyz".indexOf(base.axis as string)}`,
    cycle !== "v" && `cycle="${cycle}"`,
    levels && `levels=${levels}`,
    (before !== 1 || after !== 1) && `steps=(${before}, ${after})`,
    wallGap !== 1 && `gap=1 + ${wallGap - 1} * ${finer}`,
    damping !== 0 && `damping=${damping} / (${finer}) ** 2`,
    each.length > 0 && `polynomials=[${indented(each, 16)}]`,
  ];
  return `Geometric(${[isStencil ? "grid" : python.list(grid), baseOptions(base), ...options].filter(Boolean).join(", ")})`;
}

/** The entry of a run's settings that makes its preconditioner. */
export function setting(multigrid: PortableMultigrid, isStencil: boolean): string {
  if (multigrid.coarsening === "geometric") return `multigrid=${geometric(multigrid, isStencil)}`;
  if (multigrid.coarsening === "aggregation") return 'pc_type="gamg"';
  return 'pc_type="hypre" if PETSc.Sys.hasExternalPackage("hypre") else "gamg"';
}
