// Every problem, ordering, solver and preconditioner at n and 10 n: how its time and memory grow, beside its arithmetic.
import { spawnSync } from "node:child_process";
import { designOf } from "../../src/experiment/running/design.ts";
import { LoadedProblem } from "../../src/experiment/running/loaded-problem.ts";
import { readExperiment } from "../../src/experiment/schema/read.ts";
import { givenMatrix } from "../../src/numerics/core/problem.ts";
import { Refusal } from "../../src/numerics/errors.ts";
import { bandwidthOf } from "../../src/numerics/linalg/sparse/csr.ts";
import { Workspace } from "../../src/numerics/linalg/workspace.ts";
import { finish } from "../../src/numerics/task.ts";
import { CASES, readFile, type Case, type Size } from "./growth-cases.ts";
import { host, solveFirstRun } from "./lab.ts";
import { printTable } from "./table.ts";

/** The argument that makes main.ts measure one case. Each takes a process of its own, since a peak cannot be reset. */
export const ONE_CASE = "--one-case";

const STEPS = 10;
/** A size is repeated until this time has passed, and the fastest of each phase counts. */
const PATIENCE_MS = 150;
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

function measure({ problem, run }: Case, n: number, idle: number): Measured {
  const stop = { tolerance: 0, maxIterations: STEPS };
  const experiment = readExperiment({ version: 1, problem: problem!(n), stop, runs: [run] });
  const { path } = experiment.problem;
  const text = typeof path === "string" ? readFile(path) : "";
  const start = performance.now();
  const best = measureOnce(experiment, { read: () => text });
  const peak = (1024 * process.resourceUsage().maxRSS - idle) / 1e6;
  // The first round also compiles, so a second one follows unless it would take long.
  for (let round = 1; performance.now() - start < (round < 2 ? 20 : 1) * PATIENCE_MS; round++) {
    const next = measureOnce(experiment, { read: () => text });
    for (const phase of ["assembly", "setUp", "solve"] as const) best[phase] = Math.min(best[phase], next[phase]);
  }
  return { ...best, peak };
}

export function measureOneCase(index: number): void {
  const [one, idle] = [CASES[index], process.memoryUsage.rss()];
  try {
    console.log(JSON.stringify([one.n, 10 * one.n].map((n) => measure(one, n, idle))));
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
    let outcome = outcomeOf(one);
    // Another program may have had the processor, so what is flagged gets a second chance.
    if (Array.isArray(outcome) && rowOf(one, outcome).faster.length > 0) outcome = outcomeOf(one);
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
  const methodOf = (name: string) => name.split(",")[0];
  for (const [message, names] of refusals) {
    console.log(`\nRefused: ${names.join("; ")}\n  ${message}`);
    const never = names.filter((name) => !rows.some((row) => methodOf(row.Case) === methodOf(name)));
    flags.push(...never.map((name) => `${name}: missing, since no shape suits it`));
  }
  console.log(`\n${rows.length} cases were measured. ${flags.length > 0 ? "Flagged:" : "None is flagged."}`);
  for (const flag of flags) console.log(`  ${flag}`);
}
