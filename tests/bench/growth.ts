// Every problem, ordering, solver and preconditioner at n and 10 n: how its time and memory grow, beside its arithmetic.
import { spawnSync } from "node:child_process";
import { designOf } from "../../src/experiment/running/design.ts";
import { filesOf } from "../../src/experiment/running/files.ts";
import { LoadedProblem } from "../../src/experiment/running/loaded-problem.ts";
import { readExperiment } from "../../src/experiment/schema/read.ts";
import { givenMatrix } from "../../src/numerics/core/problem.ts";
import { Refusal } from "../../src/numerics/errors.ts";
import { bandwidthOf } from "../../src/numerics/linalg/sparse/csr.ts";
import { Workspace } from "../../src/numerics/linalg/workspace.ts";
import { finish } from "../../src/numerics/task.ts";
import "../support/scripts.ts";
import { CASES, readFile, type Case, type Size } from "./growth-cases.ts";
import { host, solveFirstRun } from "./lab.ts";
import { printTable } from "./table.ts";

/** The argument that makes main.ts measure one case. Each takes a process of its own, since a peak cannot be reset. */
export const ONE_CASE = "--one-case";

const STEPS = 10;
/** A run that takes longer spends little of its time on compiling, and is not repeated. */
const PATIENCE_MS = 800;
/** What is flagged is measured again for this long. */
const DOUBT_MS = 5000;
const MOST_SECONDS = 30;
/** Growth is flagged past this multiple of the required one. The larger problem has left a cache or two behind. */
const ALLOWED = 2;

/** Each column with the law that it answers to, and the level below which its figures are noise. */
const COLUMNS = {
  assembly: { title: "Assembly, ms", law: "assembly", floor: 10 },
  setUp: { title: "Set-up, ms", law: "setUp", floor: 10 },
  solve: { title: "Solve, ms", law: "solve", floor: 10 },
  held: { title: "Held, MB", law: "memory", floor: 0.1 },
  peak: { title: "Peak, MB", law: "memory", floor: 100 },
} as const;

type Measured = Size & Record<keyof typeof COLUMNS, number> & { steps: number };

/** The clock also counts other programs, and the processor's time also counts other threads. The lesser is nearer. */
function clocked<T>(action: () => T): { value: T; ms: number } {
  const [start, before] = [performance.now(), process.cpuUsage()];
  const value = action();
  const { user, system } = process.cpuUsage(before);
  return { value, ms: Math.min(performance.now() - start, (user + system) / 1000) };
}

function measureOnce(experiment, files): Omit<Measured, "peak"> {
  const load = clocked(() => finish(LoadedProblem.load(experiment.problem, { ...host, files })));
  const loaded = load.value;
  try {
    const setUp = clocked(() => finish(designOf(loaded, experiment.runs[0])));
    const solve = clocked(() => solveFirstRun(loaded, experiment).value);
    const { status, message, work, history } = solve.value;
    if (status === "refused") throw new Refusal(message);
    const [A, n] = [givenMatrix(loaded.problem), loaded.problem.matrix.rows];
    const entries = A.rows + A.re.length;
    return {
      n,
      entries,
      bandwidth: bandwidthOf(loaded.problem.matrix),
      flops: work.flops + 2 * entries * (loaded.problem.reordering?.figures.products ?? 0),
      vectors: work.vectors,
      steps: history.residuals.length - 1,
      assembly: load.ms,
      setUp: setUp.ms,
      solve: solve.ms,
      held: (Workspace.bytesOf([loaded.system]) + 8 * n * work.vectors) / 1e6,
    };
  } finally {
    loaded.release();
  }
}

/** The two sizes take turns, so that both run compiled code, and the fastest time of each phase counts. */
function measure(one: Case): Measured[] {
  const { problem, run, n } = one;
  const idle = process.memoryUsage.rss();
  const [small, large] = [n, 10 * n].map((size) => {
    const stop = { tolerance: 0, maxIterations: STEPS };
    const experiment = readExperiment({ version: 1, problem: problem!(size), stop, runs: [run] });
    const { path } = experiment.problem;
    const text = typeof path === "string" ? readFile(path) : "";
    const once = () => measureOnce(experiment, filesOf(experiment, { read: () => text }));
    const { value, ms } = clocked(once);
    const best = { ...value, peak: (1024 * process.resourceUsage().maxRSS - idle) / 1e6 };
    function again(): void {
      const next = once();
      for (const phase of ["assembly", "setUp", "solve"] as const) best[phase] = Math.min(best[phase], next[phase]);
    }
    return { best, ms, again };
  });
  if (large.ms < PATIENCE_MS) large.again();
  for (let round = 0; round < (large.ms < PATIENCE_MS ? 4 : 2); round++) small.again();
  // A slow round may be the compiler's doing, or another program's. Growth is there in every round.
  const both = [small.best, large.best];
  for (const start = performance.now(); performance.now() - start < DOUBT_MS && rowOf(one, both).faster.length > 0;) {
    large.again();
    small.again();
  }
  return both;
}

export function measureOneCase(index: number): void {
  try {
    console.log(JSON.stringify(measure(CASES[index])));
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    console.log(JSON.stringify(error.message));
  }
}

/** The two sizes, or the refusal, or what went wrong. */
function outcomeOf(one: Case): Measured[] | string | Error {
  if (!one.problem) return new Error("missing: give it a size in growth-cases.ts");
  const command = [process.argv[1], ONE_CASE, String(CASES.indexOf(one))];
  const { status, error, stdout, stderr } = spawnSync(process.execPath, command, {
    encoding: "utf8",
    timeout: 1000 * MOST_SECONDS,
  });
  if (status === 0) return JSON.parse(stdout);
  return new Error(error ? `no end within ${MOST_SECONDS} s` : (/^\w*Error.*/m.exec(stderr)?.[0] ?? "it crashed"));
}

const short = (x: number) => String(x < 10 ? Number(x.toPrecision(2)) : Math.round(x));

function rowOf({ name, laws, note = "" }: Case, [small, large]: Measured[]) {
  const faster: string[] = [];
  const cells = Object.entries(COLUMNS).map(([key, { title, law, floor }]) => {
    const steps = law === "solve" && !laws.solve ? Math.max(1, large.steps / Math.max(1, small.steps)) : 1;
    const cost = laws[law] ?? (({ entries }) => entries);
    const [found, required] = [large[key] / small[key], (steps * cost(large)) / cost(small)];
    if (large[key] < floor) return [title, short(large[key])];
    if (found > ALLOWED * required) faster.push(title.split(",")[0].toLowerCase());
    return [title, `${short(large[key])} ×${short(found)} (${short(required)})`];
  });
  const verdict = faster.length > 0 ? `FASTER: ${faster.join(", ")}` : note;
  return { row: { Case: name, n: `${small.n}, ${large.n}`, ...Object.fromEntries(cells), Note: verdict }, faster };
}

export function growth(): void {
  const rows: ReturnType<typeof rowOf>["row"][] = [];
  const flags: string[] = [];
  const refusals = new Map<string, string[]>();
  for (const one of CASES.filter(({ name }) => name.includes(process.env.CASE ?? ""))) {
    const outcome = outcomeOf(one);
    if (outcome instanceof Error) flags.push(`${one.name}: ${outcome.message}`);
    else if (typeof outcome === "string") refusals.set(outcome, [...(refusals.get(outcome) ?? []), one.name]);
    else {
      const { row, faster } = rowOf(one, outcome);
      rows.push(row);
      if (faster.length > 0) flags.push(`${one.name}: ${faster.join(", ")}`);
    }
  }
  const title = `Growth over ${STEPS} steps: the figure at the larger n, × its growth (and what the arithmetic requires)`;
  if (rows.length > 0) printTable(title, rows);
  for (const [message, names] of refusals) console.log(`\nRefused: ${names.join("; ")}\n  ${message}`);
  const refused = new Set([...refusals.values()].flat());
  const methodOf = ({ name }: Case) => name.split(",")[0];
  const suited = new Set(CASES.filter(({ name }) => !refused.has(name)).map(methodOf));
  for (const method of new Set(CASES.map(methodOf)))
    if (!suited.has(method)) flags.push(`${method}: missing, since it refuses every shape`);
  console.log(`\n${rows.length} cases were measured. ${flags.length > 0 ? "Flagged:" : "None is flagged."}`);
  for (const flag of flags) console.log(`  ${flag}`);
}
