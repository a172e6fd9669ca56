// What the exported scripts are tried on: each model problem, opened matrices, each solver and each family of polynomials.
import { CODED_PROBLEM, WITH_CODE } from "./with-code.js";

const run = (solver, preconditioner, label) => ({
  label,
  solver: typeof solver === "string" ? { id: solver } : solver,
  preconditioner,
});
const jacobi = { id: "jacobi" };
const absolute = { id: "jacobi", absolute: true };
const restarted = { id: "gmres", restart: 30 };

const FOUR = ["cg", "minres", "gmres", "bicgstab"].map((id) => run(id));
const INDEFINITE = { id: "chebyshev", degree: 1, interval: [0.4, 6] };

const n = 120;
const stiffness = (i) => 1 + 40 * Math.sin(i) ** 2;
const chain = Array.from({ length: n }, (_, i) => [
  [i + 1, i + 1, 1.02 * (stiffness(i) + stiffness(i + 1))],
  ...(i > 0 ? [[i + 1, i, -stiffness(i)]] : []),
]).flat();
const text = (entries) => entries.map((entry) => `${entry.join(" ")}\n`).join("");
const negated = chain.flatMap(([i, j, value]) => [[i, j, -value], ...(i === j ? [] : [[j, i, -value]])]);

/** Unknowns of very different sizes, and equations that have moved seven rows on: its diagonal is empty. */
const plant = Array.from({ length: n }, (_, i) =>
  [0, 1, 11, n - 1, n - 11].map((step, k) => {
    const j = (i + step) % n;
    return [((i + 7) % n) + 1, j + 1, (k === 0 ? 3.6 : 0.5 * Math.sin(i * k) - 1) * 10 ** (j % 4)];
  }),
).flat();
/** The chain under twelve constraints, and so with zeros at the end of its diagonal. */
const constraints = Array.from({ length: 24 }, (_, k) => [n + 1 + (k >> 1), 5 * k + 1, k % 2 ? 20 : -30]);
const phased = chain.map(([i, j, value]) => [i, j, ...(i === j ? [value, 0] : [0.6 * value, 0.8 * value])]);
/** Definite rings of four, in each of which IC(0) meets a negative pivot. */
const kershaw = Array.from({ length: n }, (_, i) => [
  [i + 1, i + 1, 3 + i / 400],
  i % 4 > 0 ? [i + 1, i, -2] : [i + 4, i + 1, 2],
]).flat();
const corners = Array.from({ length: n - 9 }, (_, i) => [i + 10, i + 1]);
const market = (kind, size, entries) =>
  `%%MatrixMarket matrix coordinate ${kind}\n${size} ${size} ${entries.length}\n${text(entries)}`;

const COMPLEX = { id: "values", values: Array.from({ length: n }, (_, i) => [Math.cos(i * i), 1]) };

const SMALL = "%%MatrixMarket matrix coordinate real symmetric\n3 3 4\n1 1 2.5\n2 1 -1\n2 2 30\n3 3 7\n";
/** Too many entries to be written into a script. */
const LARGE = 200_001;

/** Files that the lab reads. Only those called plain are read alike by SciPy and Octave. */
export const SPELLINGS = {
  "plain.mtx": (file) => file,
  "plain-windows.mtx": (file) => `${file}\n`.replaceAll("\n", " \r\n").replace(/ \r\n$/, "\r\n"),
  "plain-unended.mtx": (file) => file.trimEnd(),
  "plain-exponents.mtx": (file) => file.replace("2.5", ".25E+001").replace("30", "30."),
  "plain-upper.mtx": (file) => file.replace("2 1 -1", "1 2 -1"),
  "plain-integer.mtx": (file) => file.replace("real", "integer").replace("2.5", "2"),
  "plain-pattern.mtx": () => "%%MatrixMarket matrix coordinate pattern general\n2 2 3\n1 1\n1 2\n2 2\n",
  "plus.mtx": (file) => file.replace("2.5", "+2.5"),
  "plus-index.mtx": (file) => file.replace("3 3 7", "+3 3 7"),
  "real-index.mtx": (file) => file.replace("3 3 7", "3.0 3e0 7"),
  "real-size.mtx": (file) => file.replace("3 3 4", "3.0 3.0 4.0"),
  "false-integer.mtx": (file) => file.replace("real", "integer"),
  "huge-integer.mtx": (file) => file.replace("real", "integer").replace(/ (2\.5|30|7)\n/g, ` 1${"0".repeat(20)}\n`),
  "false-complex.mtx": (file) => file.replace("real", "complex").replace(/ (2\.5|-1|30|7)\n/g, " $1 0\n"),
  "old-mac.mtx": (file) => file.replace("2.5\n", "2.5\r"),
  "unended-space.mtx": (file) => `${file.trimEnd()} `,
  "unpacked.mtx.gz": (file) => file,
};

export const FILES = {
  "chain's.mtx": `%%MatrixMarket matrix coordinate real symmetric\n% A chain of springs\n${n} ${n} ${chain.length}\n${text(chain)}`,
  "negative.txt": text(negated),
  "plant.mtx": market("real general", n, plant),
  "constrained.mtx": market("real symmetric", n + 12, [...chain, ...constraints]),
  "kershaw.mtx": market("real symmetric", n, kershaw),
  "hermitian.mtx": market("complex hermitian", n, [...phased, ...corners.map((at) => [...at, 0, 0.4])]),
  "zeros.mtx": market("real symmetric", n, [
    ...chain,
    ...corners.flatMap(([i, j]) => [
      [i, j, -0.4],
      [i - 1, j, 0],
    ]),
  ]),
  ...Object.fromEntries(Object.entries(SPELLINGS).map(([name, spell]) => [name, spell(SMALL)])),
  "large.mtx": `%%MatrixMarket matrix coordinate real general\n${LARGE} ${LARGE} ${LARGE}\n${text(Array.from({ length: LARGE }, (_, i) => [i + 1, i + 1, `+${1 + (i % 7)}`]))}`,
};

export const EXPERIMENTS = {
  "A problem by code": CODED_PROBLEM,
  "Saad's experiment": {
    problem: { id: "poisson", grid: [40, 30] },
    rhs: { id: "solution-ones" },
    stop: { tolerance: 1e-5 },
    runs: [
      run("cg"),
      run("cg", { id: "chebyshev", degree: 4, interval: [0.2, 7.984] }),
      run("cg", { id: "least-squares", degree: 4, interval: [0, 8] }),
      run("cg", { id: "neumann" }, `"); exit(3) # '''; $x$ %d \\ λ`),
      run("cg", { id: "roots", roots: [1, 7, [4, 0.5], [4, -0.5], 8] }),
      run("minres", { id: "chebyshev", degree: 0 }),
    ],
  },
  "Poisson in 3D, from a random start": {
    problem: { id: "poisson", grid: [12, 9, 7] },
    rhs: { id: "point" },
    x0: { id: "random", seed: 7 },
    runs: [
      run("cg", jacobi),
      run("minres", jacobi),
      run("cg", { id: "chebyshev", degree: 40 }),
      run("gmres", { id: "least-squares", base: jacobi }),
    ],
  },
  "Anisotropic diffusion, and intervals as shares": {
    problem: { id: "anisotropic", grid: [14, 9, 3], ratio: 30 },
    runs: [
      run("cg"),
      run("cg", { id: "chebyshev", interval: { shares: [0.05, 1] } }),
      run("cg", { id: "least-squares", interval: { shares: [0, 1] }, base: jacobi }),
    ],
  },
  Helmholtz: {
    problem: { id: "helmholtz", grid: [32, 32], wavenumber: 15 },
    runs: [
      run("minres"),
      run("minres", { id: "chebyshev", degree: 9, interval: [0.2, 8] }),
      run("minres", { id: "two-intervals", degree: 9 }),
      run("gmres", { id: "gmres-polynomial", degree: 9 }),
    ],
  },
  "Helmholtz with absorbing walls": {
    problem: { id: "helmholtz", grid: [24, 20], wavenumber: 12, walls: "absorbing" },
    runs: [
      run("gmres"),
      run("gmres", { id: "shifted-laplacian-polynomial", degree: 9 }),
      run(restarted, { id: "gmres-polynomial", degree: 9, base: jacobi }),
      run("bicgstab", { id: "shifted-laplacian-polynomial", degree: 9 }),
    ],
  },
  "Convection-diffusion": {
    problem: { id: "convection-diffusion", grid: [32, 32], velocity: [100, 50] },
    runs: [
      run(restarted),
      run(restarted, { id: "chebyshev", degree: 9, interval: [3, 5] }),
      run(restarted, { id: "gmres-polynomial", degree: 9 }),
      run("gmres", { id: "chebyshev-ellipse", degree: 9 }),
      run("bicgstab"),
      run("bicgstab", { id: "gmres-polynomial" }),
    ],
  },
  "Upwinding in 1D": {
    problem: { id: "convection-diffusion", grid: [50], velocity: [-20], scheme: "upwind", reaction: 30 },
    rhs: { id: "ones" },
    runs: [run("gmres", jacobi), run("gmres", { id: "neumann", base: jacobi })],
  },
  "A Matrix Market file": {
    problem: { id: "file", path: "chain's.mtx" },
    runs: [
      run("cg", jacobi),
      run("cg", { id: "chebyshev", base: jacobi }),
      run("minres", { id: "least-squares", base: jacobi }),
      run("bicgstab", jacobi),
    ],
  },
  "A negative definite table, with a complex right-hand side": {
    problem: { id: "file", path: "negative.txt" },
    rhs: COMPLEX,
    runs: [
      run("cg", { id: "chebyshev" }),
      run("cg", { id: "least-squares" }),
      run("minres", jacobi),
      run("gmres", { id: "gmres-polynomial" }),
    ],
  },
  "Absolute Jacobi, with zeros on the diagonal": {
    problem: { id: "file", path: "constrained.mtx" },
    runs: [run("minres", absolute), run("gmres", absolute), run("gmres", { id: "gmres-polynomial", base: absolute })],
  },
  "Absolute Jacobi, with an empty row": {
    problem: { id: "diagonal", eigenvalues: [3, -2, 5, 0] },
    rhs: { id: "solution-ones" },
    runs: [run("minres", absolute)],
  },
  "Absolute Jacobi, on a negative matrix": {
    problem: { id: "file", path: "negative.txt" },
    runs: [run("minres", absolute), run("cg", { id: "chebyshev", base: absolute }), run("cg", jacobi)],
  },
  "The limit falls within a cycle": {
    problem: { id: "poisson", grid: [20, 20] },
    stop: { maxIterations: 13 },
    runs: [run({ id: "gmres", restart: 5 }), run(restarted), run("gmres"), run("cg"), run("minres"), run("bicgstab")],
  },
  "No steps at all": {
    problem: { id: "poisson", grid: [5] },
    stop: { maxIterations: 0 },
    runs: [...FOUR, run(restarted)],
  },
  "Nothing to solve": { problem: { id: "poisson", grid: [5] }, rhs: { id: "zero" }, runs: FOUR },
  "One unknown": { problem: { id: "matrix", rows: [[2]] }, runs: [...FOUR, run(restarted)] },
  "A restart beyond the size": {
    problem: { id: "convection-diffusion", grid: [8], velocity: [40] },
    runs: [run(restarted), run({ id: "gmres", restart: 8 })],
  },
  "Tolerance 0": {
    problem: { id: "poisson", grid: [20, 20] },
    stop: { tolerance: 0, maxIterations: 25 },
    runs: [...FOUR, run({ id: "gmres", restart: 10 }), run("cg", { id: "neumann", degree: 1 })],
  },
  "Tolerance 0, met exactly": {
    problem: { id: "diagonal", eigenvalues: [2, 2, 2, 2] },
    rhs: { id: "ones" },
    stop: { tolerance: 0 },
    runs: FOUR,
  },
  "Another ordering": {
    problem: { id: "poisson", grid: [9, 8], ordering: "shuffled" },
    rhs: { id: "point" },
    x0: { id: "random" },
    stop: { maxIterations: 4 },
    runs: FOUR,
  },
  "A wrong sign in the matrix": {
    problem: { id: "helmholtz", grid: [12, 12], wavenumber: 8 },
    runs: [run("cg"), run({ id: "cg", continueIndefinite: true })],
  },
  "A wrong sign at the first step": {
    problem: {
      id: "matrix",
      rows: [
        [-9, 1, 0],
        [1, -2, 1],
        [0, 1, 5],
      ],
    },
    rhs: { id: "ones" },
    runs: [run("cg"), run("minres", jacobi)],
  },
  "A wrong sign in the preconditioner": {
    problem: { id: "poisson", grid: [6, 5] },
    runs: [
      run("cg", INDEFINITE),
      run({ id: "cg", continueIndefinite: true }, INDEFINITE),
      run("minres", { ...INDEFINITE, interval: [0.1, 1.5], base: jacobi }),
    ],
  },
  "A matrix too large for a script": { problem: { id: "file", path: "large.mtx" }, runs: [run("cg"), run(restarted)] },
  ...Object.fromEntries(
    Object.keys(SPELLINGS).map((path) => [
      `The file ${path}`,
      { problem: { id: "file", path }, stop: { maxIterations: 1 }, runs: [run("gmres")] },
    ]),
  ),
};

const multigrid = (fields, solver = "cg") => run(solver, { id: "multigrid", ...fields });
const CYCLES = { id: "richardson", omega: 1 };
const onLines = (axis) => ({ id: "chebyshev", degree: 1, base: { id: "line-jacobi", axis } });
const SHAPES = [
  multigrid(),
  multigrid({}, CYCLES),
  multigrid({ cycle: "w" }, CYCLES),
  multigrid({ levels: 2 }, "minres"),
  multigrid({ levels: 30, before: 2, after: 2, smoother: { id: "chebyshev", degree: 0, base: jacobi } }),
  multigrid({ cycle: "w", before: 2, after: 0 }, "gmres"),
  multigrid({ cycle: "w", before: 0, after: 1 }, CYCLES),
  multigrid({ smoother: { id: "chebyshev", degree: 2 } }),
];

const MULTIGRID = {
  ...Object.fromEntries(
    [[201], [100], [31, 31], [40, 30], [50, 3], [12, 10, 9]].map((grid) => [
      `Multigrid on ${grid.join(" × ")}`,
      { problem: { id: "poisson", grid }, runs: SHAPES },
    ]),
  ),
  "Multigrid with other smoothers": {
    problem: { id: "poisson", grid: [40, 30] },
    runs: [
      multigrid({ smoother: { id: "least-squares", degree: 1, base: jacobi } }),
      multigrid({ smoother: { id: "neumann", degree: 0, base: jacobi }, before: 1, after: 2, cycle: "w" }, CYCLES),
      multigrid({ smoother: { id: "roots", roots: [1.2, 1.9], base: jacobi } }),
      multigrid({ smoother: { id: "sor" }, cycle: "w" }),
      multigrid({ smoother: { id: "sor", omega: 1.2, backward: true }, levels: 30 }, CYCLES),
      multigrid({ smoother: { id: "ssor", omega: 1.1 } }),
      multigrid({ smoother: jacobi }),
    ],
  },
  "Multigrid under anisotropy": {
    problem: { id: "anisotropic", grid: [40, 31] },
    runs: [
      multigrid(),
      multigrid({ smoother: onLines("x") }),
      multigrid({ smoother: onLines("y") }),
      multigrid({ smoother: { id: "line-jacobi" }, before: 2 }, "gmres"),
      multigrid({ coarsening: "classical" }),
      multigrid({ coarsening: "aggregation" }),
    ],
  },
  "Multigrid in a flow": {
    problem: { id: "convection-diffusion", grid: [40, 30], velocity: [20, 10], scheme: "upwind" },
    runs: [
      multigrid({ coarsening: "geometric", smoother: { id: "sor" } }, "gmres"),
      multigrid({ coarsening: "geometric" }, "bicgstab"),
      multigrid({}, "gmres"),
    ],
  },
  "Multigrid without a stencil": {
    problem: { id: "variable-diffusion", grid: [30, 25], contrast: 100 },
    runs: [multigrid({ coarsening: "geometric" }), multigrid(), run("cg", { id: "least-squares", base: jacobi })],
  },
  "Multigrid on a negative matrix": {
    problem: { id: "helmholtz", grid: [12, 11], wavenumber: 40 },
    runs: [multigrid({ beta: 0 }), multigrid({ beta: 0, smoother: { id: "chebyshev", degree: 1 } }, CYCLES)],
  },
  "Multigrid for waves": {
    problem: { id: "helmholtz", grid: [40, 30], wavenumber: 10, walls: "absorbing" },
    runs: [multigrid({}, "gmres"), multigrid({ beta: 0 }, "gmres"), multigrid({ cycle: "w", before: 2 }, "gmres")],
  },
  "Multigrid with one level": {
    problem: { id: "poisson", grid: [4, 3] },
    stop: { maxIterations: 5 },
    runs: [multigrid({}, { id: "richardson", omega: 0.5 })],
  },
};

const on = (base, id = "chebyshev") => ({ id, degree: 2, base });
const ORDERS = ["reverse-cuthill-mckee", "red-black", "minimum-degree", "nested-dissection"];
const POISSON = { id: "poisson", grid: [24, 20] };
const FLOW = { id: "convection-diffusion", grid: [24, 20], velocity: [30, 10] };
const WAVE = { id: "helmholtz", grid: [20, 16], wavenumber: 12, walls: "absorbing" };
const file = (path) => ({ id: "file", path });

/** A run for each variant of a factorisation, and one for a polynomial on each of `onTop`. */
const factoring = (problem, solver, id, variants, onTop = []) => ({
  problem,
  runs: [
    ...variants.map((fields) => run(solver, { id, ...fields })),
    ...onTop.map((fields) => run(solver, on({ id, ...fields }, solver === "cg" ? "chebyshev" : "gmres-polynomial"))),
  ],
});

const SHIFTS = [{}, { shift: 0.5 }, { relativeShift: 0.1 }, { shift: 0.5, relativeShift: 0.1 }];
const inOrders = (fields) => ORDERS.map((reorder) => ({ ...fields, reorder }));
const MATCHED = { balance: "matching" };
const matched = (variants) => variants.map((fields) => ({ ...fields, ...MATCHED }));

/** `more` is what only this peer has. */
function byLevel(more) {
  return {
    "IC on Poisson": factoring(POISSON, "cg", "ic", [...SHIFTS, ...more]),
    "IC under a polynomial": factoring(POISSON, "cg", "ic", [], [...SHIFTS, ...inOrders()]),
    "IC on a negative matrix": factoring(file("negative.txt"), "cg", "ic", SHIFTS.slice(1), SHIFTS.slice(1)),
    "IC on a Hermitian matrix": factoring(file("hermitian.mtx"), "cg", "ic", SHIFTS, [{}]),
    "IC with an automatic shift": factoring(file("kershaw.mtx"), "cg", "ic", [{ relativeShift: "auto" }]),
    "IC with stored zeros": factoring(file("zeros.mtx"), "cg", "ic", [{}]),
    "ILU in a flow": factoring(FLOW, "gmres", "ilu", [...SHIFTS, ...more, { balance: "equilibrate" }], [{}]),
    "ILU for waves": factoring(WAVE, "gmres", "ilu", [{}, ...more], [{ shift: 0.5 }]),
    "ILU after a matching": factoring(file("plant.mtx"), "gmres", "ilu", matched([...SHIFTS, ...more]), [MATCHED]),
    "ILU after a matching, in each order": factoring(file("plant.mtx"), "gmres", "ilu", matched(inOrders())),
    "IC in each order": factoring(POISSON, "cg", "ic", inOrders()),
    "ILU in each order": factoring(FLOW, "bicgstab", "ilu", inOrders()),
  };
}

const RECIPE = { ...MATCHED, pivot: 0.1, reorder: "minimum-degree" };
const BY_SIZE = {
  "ILUT in a flow": factoring(FLOW, "gmres", "ilut", [...SHIFTS, ...inOrders({ dropTolerance: 0.01 })]),
  "ILUT for waves": factoring(WAVE, "gmres", "ilut", [{}, RECIPE]),
  "ILUT with an empty diagonal": factoring(file("plant.mtx"), "gmres", "ilut", [MATCHED, RECIPE, { pivot: 1 }]),
  "ILUT with a complex right-hand side": {
    ...factoring(file("negative.txt"), "gmres", "ilut", [{}]),
    rhs: COMPLEX,
  },
};

/** What only some peers have. */
export const ONLY_FOR = {
  scipy: BY_SIZE,
  octave: {
    ...WITH_CODE,
    ...byLevel([{ omega: 1 }]),
    ...BY_SIZE,
    "ICT on Poisson": factoring(POISSON, "cg", "ict", [...SHIFTS, ...inOrders({ dropTolerance: 0.01 })]),
    "ICT on a Hermitian matrix": factoring(file("hermitian.mtx"), "cg", "ict", [{}]),
  },
  petsc: {
    ...MULTIGRID,
    ...byLevel([{ level: 1 }, { level: 3 }]),
    "ILU with zeros on the diagonal": factoring(file("constrained.mtx"), "gmres", "ilu", [{}, { level: 1 }], [{}]),
  },
};
