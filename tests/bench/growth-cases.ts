// What the part `growth` runs, and how much work each method's arithmetic requires. The methods are the catalogue's.
import { CATALOGUE } from "../../src/experiment/catalogue.ts";
import { initialSpec } from "../../src/experiment/openings.ts";
import { ordering } from "../../src/numerics/core/ordering.ts";

/** What a run was measured to have. `entries` are its rows and nonzeros, and `flops` and `vectors` are its own counts. */
export interface Size {
  n: number;
  entries: number;
  bandwidth: number;
  flops: number;
  vectors: number;
}

type Law = (size: Size) => number;
/** Whatever is not stated is in proportion to the entries. */
export type Laws = Partial<Record<"assembly" | "setUp" | "solve" | "memory", Law>>;

export interface Case {
  name: string;
  /** The smaller number of unknowns. */
  n: number;
  /** Absent for a problem that has no entry below. */
  problem?: (n: number) => object;
  run: object;
  laws: Laws;
  note?: string;
}

type Special = Partial<Omit<Case, "name" | "run">>;

const N = 2500;
const root = (n: number, dimensions = 2) => Math.round(n ** (1 / dimensions));
const gridOf = (n: number, dimensions = 2) => Array(dimensions).fill(root(n, dimensions));
const list = (n: number, entry: (i: number) => unknown) => Array.from({ length: n }, (_, i) => entry(i));

/** The file "arrow N" has a full first row and column. "tall N" has a full first column, and twice as many rows. "samples N" is LIBSVM data with N + 1 features. */
export function readFile(path: string): string {
  const [shape, n] = [path.split(" ")[0], Number(path.split(" ")[1])];
  if (shape === "samples")
    return list(200 * n, (i) => `${Number(i % 7 < 3)} ${1 + (i % n)}:1 ${n + 1}:${i % 11}`).join("\n");
  const entries = list(n, (i) => {
    const k = i + 1;
    if (shape === "tall") return [`${k} ${k} ${2 + (i % 7)}`, `${n + k} ${k} 1`, ...(i ? [`${k} 1 0.5`] : [])];
    return i ? [`${k} ${k} ${2 + i / n}`, `${k} 1 -1`, `1 ${k} -1`] : [`1 1 ${n}`];
  }).flat();
  const rows = shape === "tall" ? 2 * n : n;
  return `%%MatrixMarket matrix coordinate real general\n${rows} ${n} ${entries.length}\n${entries.join("\n")}\n`;
}

const onGrid = (dimensions: number) => (n: number) => ({ grid: gridOf(n, dimensions) });
const flow = (dimensions: number) => (n: number) => ({ ...onGrid(dimensions)(n), velocity: list(dimensions, () => 2) });
const GRIDS = [2, 3].map((dimensions) => ({ problem: onGrid(dimensions) }));
const FLOWS = [2, 3].map((dimensions) => ({ problem: flow(dimensions) }));
const cubic: Law = ({ n }) => n ** 3;
const DENSE = { n: 20, problem: (size: number) => ({ size }), laws: { assembly: cubic }, note: "dense, at most 200" };

/** The fields that give each problem about n unknowns. */
const PROBLEMS: Record<string, Special[]> = {
  poisson: [...GRIDS, { problem: onGrid(1) }],
  helmholtz: GRIDS,
  "convection-diffusion": FLOWS,
  file: [{ problem: (n) => ({ path: `arrow ${n}` }) }, { problem: (n) => ({ path: `tall ${n}` }) }],
  matrix: [{ n: 20, problem: (n) => ({ rows: list(n, (i) => list(n, (j) => 1 / (1 + Math.abs(i - j)))) }) }],
  diagonal: [{ n: 1000, problem: (n) => ({ eigenvalues: list(n, (i) => i + 1) }) }],
  clusters: [{ n: 200, problem: (count) => ({ clusters: [{ at: 2, width: 2, count }] }), note: "2,000 in a cluster" }],
  anisotropic: GRIDS,
  "variable-diffusion": GRIDS,
  jump: [{ problem: (n) => ({ quarter: root(n / 16) }) }],
  "nine-regions": [{ problem: (n) => ({ third: root(n / 9) }) }],
  elasticity: [{ problem: (n) => ({ cells: 1 + Math.round(Math.cbrt(n / 3)) }) }],
  "weighted-grid": GRIDS,
  plant: [{ problem: (n) => ({ vessels: Math.round(n / 4) }) }],
  plate: [{ problem: (n) => ({ points: root(n) }) }],
  reduced: FLOWS,
  "finite-elements": GRIDS,
  "eddy-current": [{ problem: (n) => ({ layers: n > N ? 10 : 4 }) }],
  spectrum: [{ problem: (size) => ({ size }) }],
  toeplitz: [{ n: 500, problem: (size) => ({ size }), note: "at most 5,000" }],
  stokes: [{ problem: (n) => ({ cells: root(n / 3) }) }],
  "any-curve": [{ n: 10, problem: (n) => ({ residuals: list(n, (k) => 0.9 ** k) }), note: "at most 100" }],
  gallery: [{ n: 100, problem: (size) => ({ name: "grcar", size }), note: "at most 1,000" }],
  own: [{ problem: (n) => ({ values: { n: root(n) } }) }],
  companion: [{ n: 10, problem: (size) => ({ size }), note: "at most 100" }],
  ring: [{ n: 40, problem: (size) => ({ size }), note: "at most 400" }],
  blur: [{ problem: (n) => ({ size: root(n) }) }],
  levelling: [{ problem: (n) => ({ stations: root(n) }) }],
  bratu: [{ n: 50, problem: (points) => ({ points }), note: "dense, at most 500" }],
  quadratic: [DENSE],
  huber: [DENSE],
  logistic: [
    {
      n: 10,
      problem: (features) => ({ features, samples: 2000 }),
      laws: { assembly: cubic },
      note: "dense, at most 100",
    },
  ],
  regression: [
    {
      n: 40,
      problem: (n) => ({ path: `samples ${n}` }),
      laws: { assembly: cubic, setUp: cubic, memory: ({ n }) => n ** 2 },
      note: "all eigenvalues of B, at most 500",
    },
  ],
  heat: [{ problem: (points) => ({ points }), laws: { solve: ({ flops }) => flops } }],
  airfoil: [{ problem: (n) => ({ rings: root(n / 16) }) }],
  burgers: [{ n: 500, problem: (n) => ({ cells: root(n) }), laws: { solve: ({ flops }) => flops } }],
};

const poisson = (grid: (n: number) => number[]) => (n: number) => ({ id: "poisson", grid: grid(n) });
const sized = (id: string) => (n: number) => ({ id, ...PROBLEMS[id][0].problem!(n) });

/** For each kind of problem: what its methods run on. Solvers meet only the first. */
const SHAPES: Record<string, Record<string, (n: number) => object>> = {
  system: {
    square: poisson(gridOf),
    "long along x": poisson((n) => [Math.round(n / 3), 3]),
    "long along y": poisson((n) => [3, Math.round(n / 3)]),
    arrow: sized("file"),
  },
  "least-squares": { levelling: sized("levelling"), "full column": (n) => ({ id: "file", path: `tall ${n}` }) },
  deblurring: { blur: sized("blur") },
  "fixed-point": { bratu: sized("bratu") },
  minimisation: { quadratic: sized("quadratic") },
  "time-stepping": { heat: sized("heat") },
  "steady-flow": { airfoil: sized("airfoil") },
};

/** The run that goes with a problem, or the solver that goes with a preconditioner. */
const RUNS = {
  system: { solver: { id: "fgmres" } },
  "least-squares": { solver: { id: "cgls" } },
  deblurring: { solver: { id: "cg" } },
  "fixed-point": { solver: { id: "fixed-point" } },
  minimisation: { solver: { id: "gradient" } },
  "time-stepping": { solver: { id: "bdf2" }, preconditioner: { id: "ilu" } },
  "steady-flow": { solver: { id: "pseudo-time" }, preconditioner: { id: "block-sgs" } },
};

const band: Law = ({ n, bandwidth }) => n * (1 + bandwidth);
const BANDED: Laws = { setUp: (size) => band(size) * size.bandwidth, solve: band, memory: band };
const nLogN: Law = ({ n }) => n * Math.log(n);
/** Inner iterations go on to a tolerance, and a larger problem takes more of them. */
const INNER: Laws = { solve: ({ flops }) => flops };

const SEPARABLE: Special = { laws: { solve: ({ n }) => n ** 1.5 }, note: "dense eigenvectors of one line" };

const banded = (shape: string): Special => ({
  n: { square: 1000, "long along y": N }[shape] ?? 100,
  laws: BANDED,
  note: "a banded factorisation",
});
/** Its lines, or its points a side, are one less than a power of two. */
const dyadic = (n: number) => 2 ** Math.round(Math.log2(n)) - 1;
const onLines = (shape: string): Special => ({
  laws: { setUp: nLogN, solve: nLogN, memory: nLogN },
  ...(shape === "square" && { problem: poisson((n) => [Math.round(n / dyadic(root(n))), dyadic(root(n))]) }),
  ...(shape === "long along y" && { n: 600, problem: poisson((n) => [3, dyadic(n / 3)]), note: "at most 2,047 lines" }),
});
const nested = (shape: string): Special =>
  shape === "square" ? { n: 4000, problem: poisson((n) => [dyadic(root(n)), dyadic(root(n))]) } : {};

/** The band of the first block is as wide as the grid. */
const ON_STOKES: Special = {
  problem: sized("stokes"),
  laws: { setUp: ({ n }) => n ** 2, solve: ({ n }) => n ** 1.5, memory: ({ n }) => n ** 1.5 },
  note: "a banded factorisation",
};

/** The methods that need another problem or size, or more than linear work. */
const SPECIAL: Record<string, (shape: string, role: string) => Special> = {
  rational: banded,
  schwarz: banded,
  components: banded,
  block: (shape) => (shape === "square" ? ON_STOKES : {}),
  own: (shape, role) => (role === "preconditioner" ? banded(shape) : {}),
  "shifted-laplacian": banded,
  inverse: () => ({ laws: BANDED }),
  "cyclic-reduction": onLines,
  "cyclic-reduction-solver": onLines,
  "fast-poisson": () => ({ laws: { setUp: nLogN, solve: nLogN } }),
  "truncated-svd": () => SEPARABLE,
  direct: () => SEPARABLE,
  "fixed-point": () => ({ n: 50, note: "dense, at most 500" }),
  bpx: nested,
  "hierarchical-basis": nested,
  "inner-solver": () => ({ n: 1000, laws: { ...INNER, memory: ({ n, vectors }) => n * vectors } }),
  "rough-identity": () => ({ laws: INNER }),
  bdf2: () => ({ laws: INNER }),
};

/** The methods that are several in one. */
const VARIANTS: Record<string, object[]> = {
  multigrid: ["geometric", "aggregation", "classical"].map((coarsening) => ({ coarsening })),
  // The exact Schur complement is dense, and so only for small problems.
  block: [{ schur: "identity" }],
};

function casesOfMethod(descriptor, role: "solver" | "preconditioner"): Case[] {
  return (VARIANTS[descriptor.id] ?? [{}]).flatMap((values) => casesOfVariant(descriptor, role, values));
}

function casesOfVariant(descriptor, role: "solver" | "preconditioner", values: object): Case[] {
  const kind = descriptor.kinds[0];
  const shapes = Object.entries(SHAPES[kind]).slice(0, role === "solver" ? 1 : undefined);
  return shapes.map(([shape, usual]) => {
    const { problem = usual, ...special } = SPECIAL[descriptor.id]?.(shape, role) ?? {};
    const isForWaves = descriptor.commonFor?.includes("waves") && role === "preconditioner" && shape !== "arrow";
    return {
      name: `${[role, descriptor.id, ...Object.values(values)].join(" ")}, ${shape}`,
      n: kind === "minimisation" ? DENSE.n : N,
      problem: isForWaves ? (n) => ({ ...problem(n), id: "helmholtz", wavenumber: 10 }) : problem,
      run: {
        ...(descriptor.preconditioning?.takes !== "none" && RUNS[kind]),
        [role]: { ...initialSpec(descriptor), ...values },
      },
      ...(kind === "minimisation" && { note: DENSE.note }),
      ...special,
      laws: { ...(kind === "minimisation" && DENSE.laws), ...special.laws },
    };
  });
}

function casesOfProblem(descriptor): Case[] {
  return (PROBLEMS[descriptor.id] ?? [{}]).map(({ problem, n = N, laws = {}, note }) => {
    const { grid, path } = (problem?.(n) ?? {}) as { grid?: number[]; path?: string };
    const shape = grid ? `, ${grid.length}D` : path ? `, ${path.split(" ")[0]}` : "";
    return {
      name: `problem ${descriptor.id}${shape}`,
      n,
      problem: problem && ((size) => ({ ...initialSpec(descriptor), ...problem(size) })),
      run: RUNS[path?.startsWith("tall") ? "least-squares" : (descriptor.kind ?? "system")],
      laws,
      note,
    };
  });
}

function casesOfOrdering(id: string): Case[] {
  const shapes = { ...SHAPES.system, "no couplings": sized("spectrum") };
  const isFiedler = id.startsWith("fiedler");
  const cases: Case[] = Object.entries(shapes).map(([shape, problem]) => ({
    name: `ordering ${id}, ${shape}`,
    n: isFiedler ? 500 : N,
    problem: (n) => ({ ...problem(n), ordering: id }),
    run: RUNS.system,
    laws: { assembly: isFiedler ? ({ flops }) => flops : nLogN },
  }));
  // Both sizes lie past that at which TRACEMIN takes up multigrid.
  const large = { ...cases[0], name: `${cases[0].name}, large`, n: 105_000, laws: { assembly: nLogN } };
  return id === "fiedler" ? [...cases, large] : cases;
}

export const CASES: Case[] = [
  ...CATALOGUE.problems.all.flatMap(casesOfProblem),
  ...Object.keys(ordering.options)
    .filter((id) => id !== ordering.default)
    .flatMap(casesOfOrdering),
  ...CATALOGUE.solvers.all.flatMap((descriptor) => casesOfMethod(descriptor, "solver")),
  ...CATALOGUE.preconditioners.all.flatMap((descriptor) => casesOfMethod(descriptor, "preconditioner")),
];
