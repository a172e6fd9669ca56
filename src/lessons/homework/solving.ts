// Computes what a challenge's goals ask about, and no more, by the jobs that the page gives its workers.
import { sum } from "d3-array";
import { LRUCache } from "lru-cache";
import { pathsOf, type Experiment, type RunSpec } from "../../experiment/experiment.ts";
import { lookUp } from "../../experiment/run-spec.ts";
import { seenBy } from "../../experiment/running/edges.ts";
import { carriedFile, fingerprintOf } from "../../experiment/running/files.ts";
import { InputError } from "../../numerics/errors.ts";
import type { Source } from "../../workers/inputs.ts";
import type { Input, JobKind, Output } from "../../workers/jobs.ts";
import type { Goal } from "../lesson.ts";
import { QUANTITIES, type RunFacts } from "../quantities.ts";
import type { Marker } from "./marking.ts";

/** Code that reports now and then is never silent for long, and could still run for hours. */
export const MOST_SECONDS = 30;

type Kind = Extract<JobKind, "solve" | "spectrum" | "image" | "edges" | "estimated-edges" | "basis" | "powers">;

/** The page's workers, or the command's threads. */
export interface Workers {
  readonly lanes: number;
  readonly run: <K extends Kind>(kind: K, input: Input<K>, lane: number, signal: AbortSignal) => Promise<Output<K>>;
  readonly sourceOf: (experiment: Experiment) => Source;
}

/** More than there are cores, since endless code is stopped by the clock on the wall, and so several can wait together. */
export function lanesFor(cores: number): number {
  return Math.min(8, 2 * cores);
}

/** For a thread, which takes bytes in the place of blobs. A hand-in so names no file of the teacher's. */
export function carriedSource(experiment: Experiment): Source {
  const { problem, rhs, x0 } = experiment;
  const files = pathsOf(experiment).flatMap((path) => {
    const content = carriedFile(experiment, path);
    const bytes = typeof content === "string" ? new TextEncoder().encode(content) : content;
    return bytes ? [[path, { blob: bytes as unknown as Blob, stamp: fingerprintOf(bytes) }] as const] : [];
  });
  return { problem, rhs, x0, files: Object.fromEntries(files) };
}

type Ask = <K extends Kind>(kind: K, input: Input<K>) => Promise<Output<K>>;

async function factsOf(ask: Ask, input: Input<"solve">, needs: readonly unknown[]): Promise<RunFacts> {
  const [{ source }, run] = [input, lookUp(input.run)];
  const { recording, ...solved } = await ask("solve", input);
  const spectrum = needs.includes("image") ? await ask("spectrum", { source, base: run.base }) : undefined;
  const polynomial = solved.design?.polynomial;
  return {
    solved,
    spectrum,
    image: run.hasPolynomial
      ? spectrum && polynomial && (await ask("image", { polynomial, points: spectrum.values }))
      : spectrum?.values,
    edges: needs.includes("edges") ? await ask("edges", { source, ...seenBy(run) }) : undefined,
    basis: needs.includes("basis") ? await ask("basis", input) : undefined,
    powers: needs.includes("powers") ? await ask("powers", input) : undefined,
    estimatedEdges:
      needs.includes("estimatedEdges") && recording ? await ask("estimated-edges", { recording }) : undefined,
  };
}

/** What the goals need of a run besides its solve. Nothing, if none speaks of it. */
function needsOf(goals: readonly Goal[], index: number): unknown[] | undefined {
  const own = goals.filter((goal) => goal.run === index || (goal.relation === "follows" && goal.reference === index));
  const needs = own.flatMap((goal) => (goal.relation === "follows" ? [] : (QUANTITIES[goal.quantity].needs ?? [])));
  return own.length > 0 ? needs : undefined;
}

/** Makes markers that share their results: a reference, or a text that many hand in, is solved once. */
export function markersOn({ lanes, run, sourceOf }: Workers): (signal: AbortSignal) => Marker {
  const finished = new LRUCache<string, RunFacts>({
    maxSize: 2_000_000,
    sizeCalculation: ({ solved, image, basis }) =>
      100 +
      (solved?.history.residuals.length ?? 0) +
      (image?.re.length ?? 0) +
      (typeof basis === "object" ? sum(basis.cycles, ({ losses }) => losses.length ** 2) : 0),
  });
  return (signal) => {
    const running = new Map<string, Promise<RunFacts>>();

    async function compute(input: Input<"solve">, needs: readonly unknown[], lane: number): Promise<RunFacts> {
      const wanted = new AbortController();
      const stop = (): void => wanted.abort(signal.reason);
      const late = new InputError(`The run was stopped after ${MOST_SECONDS} seconds.`);
      const timer = setTimeout(() => wanted.abort(late), 1000 * MOST_SECONDS);
      signal.addEventListener("abort", stop);
      try {
        return await factsOf((kind, given) => run(kind, given, lane, wanted.signal), input, needs);
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        return { error: error.message };
      } finally {
        clearTimeout(timer);
        signal.removeEventListener("abort", stop);
      }
    }

    async function once(
      experiment: Experiment,
      { solver, preconditioner }: RunSpec,
      needs: readonly unknown[],
      lane: number,
    ): Promise<RunFacts> {
      signal.throwIfAborted();
      const input = {
        source: sourceOf(experiment),
        stop: experiment.stop,
        run: { solver, preconditioner },
        curves: [],
      };
      const key = fingerprintOf(
        JSON.stringify([input, needs], (name, value: unknown) => (name === "blob" ? undefined : value)),
      );
      const known = finished.get(key) ?? running.get(key);
      if (known) return known;
      running.set(key, compute(input, needs, lane));
      const facts = await running.get(key)!;
      // What stopped it, such as a computer that went to sleep, may be gone for the next marker.
      if (!facts.solved) return facts;
      running.delete(key);
      finished.set(key, facts);
      return facts;
    }

    return {
      lanes,
      solveFor:
        (goals, lane = lanes) =>
        async (experiment) => {
          const runs: RunFacts[] = [];
          for (const [index, spec] of experiment.runs.entries()) {
            const needs = needsOf(goals, index);
            runs.push(needs ? await once(experiment, spec, needs, lane) : {});
          }
          return runs;
        },
    };
  };
}
