import { execFileSync, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { request } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { buildIfNeeded, root } from "../../scripts/shell.js";
import { FILES } from "../scripts/experiments.js";
import { SHUFFLED_WAVE } from "../support/market.ts";
import { CG, own, RICHARDSON } from "../support/scripts.ts";

const folder = mkdtempSync(join(tmpdir(), "krylov-lab-"));
const command = join(folder, "node_modules/.bin/krylov-lab");

// Every test runs the command as it is installed from the packed package, outside the checkout.
beforeAll(() => {
  buildIfNeeded();
  const npm = (...words) =>
    execFileSync("npm", [...words, "--ignore-scripts", "--silent"], { cwd: folder, encoding: "utf8" });
  writeFileSync(join(folder, "package.json"), "{}");
  npm("install", "--offline", `./${npm("pack", root).trim()}`);
}, 120_000);

afterAll(() => rmSync(folder, { recursive: true }));

function lab(words, input) {
  return spawnSync(command, words, {
    cwd: folder,
    encoding: "utf8",
    input: typeof input === "object" && !Buffer.isBuffer(input) ? JSON.stringify(input) : input,
  });
}

const SAAD = {
  version: 1,
  problem: { id: "poisson", grid: [40, 30] },
  rhs: { id: "solution-ones" },
  x0: { id: "zero" },
  stop: { tolerance: 1e-5, maxIterations: 1000 },
  runs: [
    { solver: { id: "cg" } },
    { solver: { id: "cg" }, preconditioner: { id: "chebyshev", degree: 4, interval: [0.2, 7.984] } },
    { solver: { id: "cg" }, preconditioner: { id: "least-squares", degree: 4, interval: [0, 8] } },
  ],
};

const iterationsIn = ({ stdout }) => JSON.parse(stdout).runs.map((run) => run.iterations);

describe("run", () => {
  test("prints a table, or the result as JSON", () => {
    expect(lab(["run", "-"], SAAD).stdout).toMatch(/CG · Chebyshev, degree 4 +converged +15 +75 +46 +4\.7e-6/);
    const { runs } = JSON.parse(lab(["run", "-", "--json", "--solution", "--curve", "error"], SAAD).stdout);
    expect(runs.map((run) => run.iterations)).toEqual([65, 15, 16]);
    expect(runs[1].solution[600]).toBeCloseTo(1, 3);
    expect(runs[1].curves.error).toHaveLength(16);
  });

  test("prints τ and τ̃ on request: the least eigenvalue of a definite matrix, and of its inverse", () => {
    const experiment = {
      version: 1,
      problem: { id: "diagonal", eigenvalues: [2, 3, 8] },
      runs: [{ solver: { id: "gmres" } }],
    };
    expect(lab(["run", "-", "--field-of-values"], experiment).stdout).toContain("Run 1: τ = 2, τ̃ = 0.125");
  });

  test("reads an experiment as people save it", () => {
    const text = JSON.stringify(SAAD, null, "\t").replace("0.00001", "1D−5").replaceAll("\n", "\r\n\r\n");
    expect(iterationsIn(lab(["run", "-", "--json"], Buffer.from(`\ufeff${text}`, "utf16le")))).toEqual([65, 15, 16]);
  });

  test("finds files beside the experiment, and prefers those that it carries", () => {
    mkdirSync(join(folder, "course"));
    writeFileSync(join(folder, "course/A.gz"), gzipSync("2;1\n1;3\n"));
    writeFileSync(join(folder, "course/b.txt"), "9\n9\n");
    const experiment = {
      version: 1,
      problem: { id: "file", path: "A.gz" },
      rhs: { id: "file", path: "b.txt" },
      files: { "b.txt": "1\n1" },
      runs: [SAAD.runs[0]],
    };
    writeFileSync(join(folder, "course/e.json"), JSON.stringify(experiment));
    const [{ solution }] = JSON.parse(lab(["run", "course/e.json", "--json", "--solution"]).stdout).runs;
    expect(solution).toEqual([expect.closeTo(0.4, 12), expect.closeTo(0.2, 12)]);
  });

  test("exits with 0 when a run fails, and keeps its label from steering the terminal", () => {
    const { status, stdout } = lab(["run", "-"], {
      ...SAAD,
      stop: { maxIterations: 2 },
      runs: [{ ...SAAD.runs[0], label: "a\u001b[2Jb" }],
    });
    expect(status).toBe(0);
    expect(stdout).toMatch(/a \[2Jb +limit/);
  });
});

test.each([
  [["run", "absent.json"], undefined, "no such file"],
  [["run", "."], undefined, "it is a folder"],
  [["run", "-"], "", "empty"],
  [["run", "-"], '{\n"version": 1,\n}', "line 3"],
  [
    ["run", "-"],
    { ...SAAD, runs: [{ solver: { id: "gmers" } }] },
    "runs.0.solver.id: “gmers” is unknown. Did you mean “gmres”?",
  ],
  [["run", "-"], { ...SAAD, problem: { id: "file", path: "gone.mtx" } }, "gone.mtx"],
  [["run", "-"], { ...SAAD, rhs: { id: "values", values: [1, 2] } }, "2 entries, but the matrix needs 1,200"],
  [["run"], undefined, "missing required argument"],
  [["run", "-", "--jsno"], SAAD, "--json"],
  [["rnu"], undefined, "Did you mean “run”?"],
  [["--port", "99999"], undefined, "0 to 65535"],
  [["sweep", "-", "--vary", "runs.1.preconditioner.degre=0:4"], SAAD, "Did you mean “runs.1.preconditioner.degree”?"],
  [["sweep", "-", "--vary", "degree"], SAAD, "PATH=FROM:TO"],
  [["sweep", "-", "--vary", "stop.tolerance=0:1:1e-9"], SAAD, "the limit is 10,000"],
])("bad input %#, to %j, exits with 2 and names the cause", (words, input, cause) => {
  const { status, stdout, stderr } = lab(words, input);
  expect({ status, stdout }).toEqual({ status: 2, stdout: "" });
  expect(stderr).toContain(cause);
  expect(stderr).not.toMatch(/^\s+at /m);
});

describe("sweep", () => {
  test("prints Saad's counts against the degree as CSV, with no formula in it", () => {
    const experiment = { ...SAAD, runs: [{ ...SAAD.runs[2], label: "=1+1" }] };
    const [head, ...rows] = lab(["sweep", "-", "--vary", "runs.0.preconditioner.degree=0:9"], experiment)
      .stdout.trim()
      .split("\n")
      .map((line) => line.split(","));
    const column = (name) => rows.map((row) => row[head.indexOf(name)]);
    expect(column("iterations").map(Number)).toEqual([65, 37, 26, 20, 16, 14, 12, 11, 9, 9]);
    expect(Number(column("kappa")[4])).toBeCloseTo(30.6841, 4);
    expect(column("label")[0]).toBe("'=1+1");
  });

  test("--costs adds to the columns of a sweep, and to the table of a run", () => {
    const runs = [{ solver: { id: "cg" }, preconditioner: { id: "ic", level: 1 } }];
    const experiment = { version: 1, problem: { id: "poisson", grid: [32, 32] }, runs };
    const [plain, [head, row]] = [[], ["--costs"]].map((flag) =>
      lab(["sweep", "-", "--vary", "runs.0.preconditioner.level=2:2", ...flag], experiment)
        .stdout.trim()
        .split("\n")
        .map((line) => line.split(",")),
    );
    expect([head, row].map((cells) => cells.slice(0, plain[0].length))).toEqual(plain);
    const cell = (name) => Number(row[head.indexOf(name)]);
    expect(cell("fill")).toBeCloseTo(8774 / 4992, 9);
    expect(cell("totalFlops")).toBe(cell("flops") + cell("setupFlops"));
    expect(cell("totalSeconds")).toBeGreaterThan(cell("seconds") + cell("setupSeconds"));
    expect(lab(["run", "-", "--costs"], experiment).stdout).toMatch(
      /Set-up +Solve +Fill +Memory\n.* m?s +1\.39 +\d+ kB\n/,
    );
  });

  test("varies two parameters, one of them an end of an exact interval", () => {
    const runs = [{ solver: { id: "cg" }, preconditioner: { id: "chebyshev", interval: "exact" } }];
    const vary = ["degree=4:9:5", "interval.0=0.2:0.4:0.2"].flatMap((axis) => [
      "--vary",
      `runs.0.preconditioner.${axis}`,
    ]);
    const { points } = JSON.parse(lab(["sweep", "-", "--json", ...vary], { ...SAAD, runs }).stdout);
    expect(points.map(({ values, runs: [run] }) => [...values, run.iterations])).toEqual([
      [4, 0.2, 15],
      [4, 0.4, 15],
      [9, 0.2, 8],
      [9, 0.4, 10],
    ]);
  });
});

describe("export", () => {
  const exported = (to, change = {}) => lab(["export", "-", "--to", to], { ...SAAD, ...change });

  test("a script has the problem, the stopping rule and each run", () => {
    for (const to of ["scipy", "matlab", "petsc"]) {
      const { status, stdout, stderr } = exported(to);
      expect([status, stderr]).toEqual([0, ""]);
      for (const part of ["[40, 30]", "0.00001", "7.984", "CG · Least squares, degree 4"])
        expect(stdout).toContain(part);
    }
  });

  test("a label stays text", () => {
    const runs = [{ label: `'"); quit()\n%`, solver: { id: "cg" } }];
    for (const to of ["scipy", "petsc"])
      expect(exported(to, { runs }).stdout).toContain(String.raw`("'\"); quit()\n%", `);
    expect(exported("matlab", { runs }).stdout).toContain(`= '''"); quit() %';`);
  });

  test("says what it leaves out, and with nothing left offers the matrix", () => {
    const other = { solver: { id: "cg" }, preconditioner: { id: "line-ic" } };
    expect(exported("scipy", { runs: [SAAD.runs[0], other] })).toMatchObject({
      status: 0,
      stderr: expect.stringMatching(/Run 2 is left out.*Line-block IC/),
    });
    for (const change of [{ runs: [other] }, { stop: { criterion: "error" } }, { problem: { id: "levelling" } }]) {
      expect(exported("petsc", change)).toMatchObject({
        status: 2,
        stdout: "",
        stderr: expect.stringContaining("Matrix Market"),
      });
    }
  });

  test("the matrix and the right-hand side give the same runs again", () => {
    for (const name of ["matrix", "rhs"]) writeFileSync(join(folder, `${name}.mtx`), exported(name).stdout);
    const files = { problem: { id: "file", path: "matrix.mtx" }, rhs: { id: "file", path: "rhs.mtx" } };
    expect(iterationsIn(lab(["run", "-", "--json"], { ...SAAD, ...files }))).toEqual([65, 15, 16]);
  });

  test("a plain Matrix Market file is read by the script, and any other is written into it", () => {
    const plain = "%%MatrixMarket matrix coordinate real general\n2 2 2\n1 1 2.5\n2 2 3\n";
    const scripts = [plain, `\ufeff${plain}`, plain.replace("2.5", "25D-1")].map((text) => {
      writeFileSync(join(folder, "small.mtx"), text);
      return exported("scipy", { problem: { id: "file", path: "small.mtx" } }).stdout;
    });
    expect(scripts.map((text) => [text.includes('MATRIX = "small.mtx"'), text.includes("\n1 1 2.5\n")])).toEqual([
      [true, false],
      [false, true],
      [false, true],
    ]);
  });

  test("names the file that a script needs, and how to get it", () => {
    const of = (path) => ({ problem: { id: "file", path }, runs: [SAAD.runs[0]] });
    for (const path of ["plain.mtx", "large.mtx"]) writeFileSync(join(folder, path), FILES[path]);
    expect(exported("matlab", of("plain.mtx")).stderr).toContain("needs the file plain.mtx.");
    expect(exported("scipy", of("large.mtx"))).toMatchObject({
      stdout: expect.stringContaining('MATRIX = "large_mtx_lab.mtx"'),
      stderr: expect.stringContaining("--to matrix --out large_mtx_lab.mtx"),
    });
  });

  test("a solver's setting is in the script, or the user is told that it is not", () => {
    const withSolver = (to, solver) => exported(to, { runs: [{ label: "A run", solver }] });
    for (const to of ["scipy", "matlab", "petsc"])
      expect(withSolver(to, { id: "cg", continueIndefinite: true }).stdout).not.toBe(
        withSolver(to, { id: "cg" }).stdout,
      );
    expect(withSolver("scipy", { id: "gmres", orthogonalisation: "classical" }).stderr).toContain("Gram–Schmidt");
  });
});

describe("--out", () => {
  const written = () => readFileSync(join(folder, "out.txt"), "utf8");

  test.each([
    "run -",
    "sweep - --vary runs.1.preconditioner.degree=1:2",
    "export - --to matlab",
    "list",
    "list --json",
  ])("%s writes what it would print", (line) => {
    expect(lab([...line.split(" "), "--out", "out.txt"], SAAD)).toMatchObject({ status: 0, stdout: "" });
    expect(written()).toBe(lab(line.split(" "), SAAD).stdout);
  });

  test("bad input leaves the file as it was, and a bad path is named", () => {
    writeFileSync(join(folder, "out.txt"), "earlier");
    expect([lab(["run", "-", "--out", "out.txt"], "{").status, written()]).toEqual([2, "earlier"]);
    expect(lab(["list", "--out", "none/out.txt"])).toMatchObject({
      status: 2,
      stderr: "Cannot write none/out.txt: there is no folder none.\n",
    });
  });
});

test("each part of the package has the licences of what it bundles", () => {
  const bundled = {
    site: ["react-dom", "plotly.js", "fflate", "@fontsource-variable/inter", "katex"],
    cli: ["commander", "zod"],
    library: ["zod", "fflate"],
  };
  for (const [part, names] of Object.entries(bundled)) {
    const notices = readFileSync(join(folder, `node_modules/krylov-lab/dist/${part}/licences.txt`), "utf8");
    for (const name of names)
      expect(notices).toContain(readFileSync(join(root, "node_modules", name, "LICENSE"), "utf8").trim());
    expect(notices).toContain("Sun Microsystems");
    expect(notices.includes("The fonts of KaTeX")).toBe(part === "site");
  }
});

describe("solve", () => {
  const own = join(folder, "system");
  const read = (name) => readFileSync(join(own, name), "utf8");
  const solve = (...words) => lab(["solve", ...words.map((word) => word.replace(/^.*\.\w+$/, "system/$&"))]);
  const numbersIn = (text) => text.trim().split("\n").slice(2).map(Number);

  beforeAll(() => {
    mkdirSync(own);
    const files = {
      "A.csv": "0,2\n4,0\n",
      "b.txt": "6\n4\n",
      "wave.mtx": SHUFFLED_WAVE,
      "flat.csv": "1,1\n0,0\n",
      "tall.txt": "[1 2; 3 4; 5 7]",
      "both.txt":
        "# name: A\n# type: matrix\n# rows: 2\n# columns: 2\n 2 0\n 0 4\n\n# name: b\n# type: matrix\n# rows: 2\n# columns: 1\n 2\n 8\n",
    };
    for (const [name, content] of Object.entries(files)) writeFileSync(join(own, name), content);
  });

  test("tells what it tried and why, and its experiment repeats that from any folder", () => {
    expect(solve("wave.mtx").stdout).toMatch(
      /Run 1: A is not symmetric[^]*Run 2: That did not converge[^]*Run 2 solves it/,
    );
    const { runs, experiment } = JSON.parse(solve("wave.mtx", "--json", "--tolerance", "1e-9").stdout);
    expect(runs.at(-1).trueResidual).toBeLessThanOrEqual(1e-9);
    mkdirSync(join(folder, "elsewhere"));
    writeFileSync(join(folder, "elsewhere/again.json"), JSON.stringify(experiment));
    expect(iterationsIn(lab(["run", "elsewhere/again.json", "--json"]))).toEqual(runs.map((run) => run.iterations));
  });

  test("writes x, for the right-hand side in a file of its own or in the matrix's", () => {
    expect(solve("A.csv", "b.txt", "--save-x", "x.mtx", "--out", "result.txt")).toMatchObject({
      stdout: "",
      status: 0,
    });
    expect(numbersIn(read("x.mtx"))).toEqual([1, 3].map((x) => expect.closeTo(x, 12)));
    const { runs, experiment } = JSON.parse(solve("both.txt", "--json", "--solution").stdout);
    expect(runs.at(-1).solution).toEqual([1, 2].map((x) => expect.closeTo(x, 12)));
    expect(experiment.rhs).toEqual({ id: "supplied" });
  });

  test("carries a matrix from standard input in its experiment", () => {
    const { experiment } = JSON.parse(lab(["solve", "-", "--json"], gzipSync("[2 1; 1 2]")).stdout);
    expect(iterationsIn(lab(["run", "-", "--json"], experiment))).toEqual([1]);
  });

  test("writes no x that has not converged, and says so", () => {
    writeFileSync(join(own, "old.mtx"), "kept");
    const { status, stdout, stderr } = solve("flat.csv", "b.txt", "--save-x", "old.mtx");
    expect([status, read("old.mtx")]).toEqual([0, "kept"]);
    expect(stderr).toMatch(/^No run converged, so x was not written/);
    expect(stdout).toMatch(/No try has converged.*structurally singular: row 2 is empty/);
  });

  test.each([
    [["tall.txt"], /3 × 2, and solve needs a square matrix/],
    [["b.txt", "A.csv"], /The matrix comes first/],
    [["wave.mtx", "b.txt"], /b.txt: It has 2 entries, but the matrix has 1,296 rows/],
    [["none.mtx"], /no such file/],
    [["A.csv", "--tolerance", "1e6"], /below 1/],
    [["A.csv", "b.txt", "--save-x", "../system/b.txt"], /would overwrite system\/b.txt/],
    [["A.csv", "--out", "A.csv"], /would overwrite/],
    [["A.csv", "--save-x", "new.txt", "--out", "./new.txt"], /would both go to/],
    [["A.csv", "--save-x", "-"], /would both go to standard output/],
  ])("refuses %j", (words, message) => {
    expect(solve(...words)).toMatchObject({ status: 2, stdout: "", stderr: expect.stringMatching(message) });
    expect([read("A.csv"), read("b.txt")]).toEqual(["0,2\n4,0\n", "6\n4\n"]);
  });
});

test("the package is a typed library too", () => {
  const program = `
    import { InputError, readMatrix, run, solve, solvers } from "krylov-lab";
    const result = run({ ...${JSON.stringify(SAAD)}, version: 1 });
    let fault = false;
    try { readMatrix("[1 2; 3]"); } catch (error) { fault = error instanceof InputError; }
    const { x, experiment } = solve(readMatrix("[0 2; 4 0]"), { rhs: [6, 4] });
    const solved = [Array.from(x?.re ?? [], Math.round), run(experiment).runs.at(-1)?.status];
    console.log(JSON.stringify([result.runs.map((each) => each.iterations), solvers[0].id, readMatrix("[2 -1; -1 2]").matrix.rows, fault, solved]));
    // @ts-expect-error A result has no such field.
    void result.steps;`;
  writeFileSync(join(folder, "program.mjs"), program);
  const start = (...words) => spawnSync(process.execPath, words, { cwd: folder, encoding: "utf8" });
  expect(JSON.parse(start("program.mjs").stdout)).toEqual([[65, 15, 16], "cg", 2, true, [[1, 3], "converged"]]);
  const checks = ["--noEmit", "--strict", "--allowJs", "--checkJs", "--module", "nodenext", "program.mjs"];
  const { status, stdout } = start(join(root, "node_modules/typescript/bin/tsc"), ...checks);
  expect([stdout, status]).toEqual(["", 0]);
});

describe("a user's code", () => {
  const withCode = (...codes) => ({ ...SAAD, runs: codes.map((code) => ({ solver: own(code) })) });

  test("an endless loop is stopped on its line, with its curve, and the next run goes on", () => {
    const { stdout, status } = lab(["run", "-", "--json"], withCode("report(b/9);\nwhile true, end", CG));
    const [endless, next] = JSON.parse(stdout).runs;
    expect([status, endless.status, endless.iterations, next.iterations]).toEqual([0, "breakdown", 1, 65]);
    expect(endless.message).toMatch(/line 2: it ran for 10 seconds/);
  });

  test("it reaches no file, and what it prints stays text", () => {
    writeFileSync(join(folder, "notes.txt"), "only here");
    const codes = [
      "disp(fileread('notes.txt'))",
      "fopen('made.txt', 'w');",
      "disp(getenv('PATH'))",
      "fprintf('%c[2J', 27)",
    ];
    const { stdout } = lab(["run", "-"], withCode(...codes));
    for (const secret of ["only here", process.env.PATH, "\u001b"]) expect(stdout).not.toContain(secret);
    expect([stdout.includes("[2J"), existsSync(join(folder, "made.txt"))]).toEqual([true, false]);
  });

  test("a mistake in a problem is bad input", () => {
    const { status, stderr } = lab(["run", "-"], { ...SAAD, problem: own("\nA = ones(2, 3);") });
    expect([status, stderr]).toEqual([2, expect.stringMatching(/^The problem's code, line 2: A must be square/)]);
  });

  test("a sweep varies its sliders, on a matrix from a file", () => {
    writeFileSync(join(folder, "two.csv"), "2,0\n0,2");
    const experiment = { ...withCode(RICHARDSON), problem: { id: "file", path: "two.csv" } };
    const { points } = JSON.parse(
      lab(["sweep", "-", "--json", "--vary", "runs.0.solver.values.omega=0.25:0.5:0.25"], experiment).stdout,
    );
    // 2⁻¹⁷ is the first power below 10⁻⁵.
    expect(points.map(({ runs }) => runs[0].iterations)).toEqual([17, 1]);
  });

  test("the library runs it only in a worker, which a signal ends", () => {
    const program = `
      import { InputError, run, runAsync } from "krylov-lab";
      const [good, endless] = ${JSON.stringify([withCode(CG), withCode("while true, end")])};
      const said = [];
      try { run(good); } catch (error) { said.push(error instanceof InputError && error.message.includes("runAsync")); }
      said.push((await runAsync(good)).runs[0].iterations);
      said.push(await runAsync(endless, { signal: AbortSignal.timeout(500) }).catch((error) => error.name));
      said.push(await runAsync({ ...good, problem: { id: "own", code: "" } }).catch((error) => error instanceof InputError));
      console.log(JSON.stringify(said));`;
    const { stdout } = spawnSync(process.execPath, ["--input-type=module", "-e", program], {
      cwd: folder,
      encoding: "utf8",
    });
    expect(JSON.parse(stdout)).toEqual([true, 65, "TimeoutError", true]);
  });
});

test("list names every method with its parameters", () => {
  const { problems, solvers, preconditioners } = JSON.parse(lab(["list", "--json"]).stdout);
  expect(problems.map(({ id }) => id)).toEqual(
    expect.arrayContaining(["poisson", "helmholtz", "convection-diffusion", "diagonal", "matrix", "file"]),
  );
  expect(solvers.find(({ id }) => id === "gmres")).toMatchObject({
    name: "GMRES",
    parameters: { side: { default: "right" } },
  });
  expect(preconditioners.find(({ id }) => id === "chebyshev").parameters.degree.default).toBe(4);
  expect(lab(["list"]).stdout).toMatch(/ssor +omega/);
});

test("the server gives out the built files and nothing else", async () => {
  const server = spawn(command, ["--no-open", "--port", "0"], { cwd: folder });
  try {
    const [, port] = /http:\/\/127\.0\.0\.1:(\d+)\//.exec(String(await once(server.stdout, "data")));
    const statusOf = async (path, method = "GET") =>
      (await once(request({ host: "127.0.0.1", port, path, method }).end(), "response"))[0].resume().statusCode;
    expect([
      await statusOf("/"),
      await statusOf("/?embed"),
      await statusOf("/icon.svg"),
      await statusOf("/", "POST"),
    ]).toEqual([200, 200, 200, 405]);
    for (const path of ["/../cli/main.js", "/%2e%2e/cli/main.js", "/..%2f..%2fpackage.json", "/assets/", "/%", "/%00"])
      expect(await statusOf(path), path).toBe(404);
    expect(lab(["--no-open", "--port", port])).toMatchObject({ status: 2, stderr: expect.stringContaining("in use") });
    expect(lab(["--no-open", "--lan", "127.0.0.1", "--port", port]).stderr).toContain("in use");
  } finally {
    server.kill();
  }
});
