// The course of a search for a solver: when it begins, what it puts into the experiment, and when it is dropped.
import type { StoreApi } from "zustand";
import { isSame, type Experiment, type RunSpec } from "../../experiment/experiment.ts";
import type { Report } from "../../experiment/recipe/report.ts";
import { LARGE } from "../../numerics/core/system.ts";
import { useLibrary } from "../files/library.ts";
import { pool } from "../live/loop.ts";
import type { Scene } from "../live/scene.ts";
import { useShownScene } from "../live/shown.ts";
import { sourceOf } from "../live/source.ts";
import { includeRun } from "../state/edits.ts";
import { currentExperiment, useLab, type LabState } from "../state/store.ts";
import { dismissFinder, offersSearch, useFinder, type Finder } from "./state.ts";

/** Milliseconds that the opening runs have to converge in, before the search begins beside them. */
const PATIENCE = { usual: 2000, large: 20_000 };

const sourceFor = (experiment: Experiment): ReturnType<typeof sourceOf> =>
  sourceOf(experiment, useLibrary.getState().files);

/** The first answer that `look` has for a state of the store. */
function when<State, Answer>(
  store: Pick<StoreApi<State>, "getState" | "subscribe">,
  signal: AbortSignal,
  look: (state: State) => Answer | false | undefined,
): Promise<Answer> {
  return new Promise((resolve, reject) => {
    signal.throwIfAborted();
    const stop = store.subscribe(check);
    signal.addEventListener("abort", () => (stop(), reject(signal.reason as Error)));
    function check(state: State): void {
      const answer = look(state);
      if (!answer) return;
      stop();
      resolve(answer);
    }
    check(store.getState());
  });
}

/** What the runs on the screen say of the need for a search, if they say anything yet. */
function verdictOf({ runs }: Scene): "needed" | "needless" | undefined {
  if (runs.some(({ solved, state }) => solved?.status === "converged" || state === "stopped")) return "needless";
  return runs.length > 0 && runs.every(({ solved, error }) => solved ?? error) ? "needed" : undefined;
}

export async function follow(from: LabState, signal: AbortSignal, cause: "button" | "opening"): Promise<void> {
  const [source, { stop }] = [sourceFor(from.experiment), from.experiment];
  const isOwn = (experiment: Experiment): boolean => sourceFor(experiment) === source && isSame(experiment.stop, stop);
  const isGone = (): boolean => !isOwn(currentExperiment()) || !offersSearch(currentExperiment().view);
  Promise.race([when(useLab, signal, isGone), when(useLibrary, signal, isGone)]).then(
    () => signal.aborted || dismissFinder(),
    () => undefined,
  );
  const inScene = <Answer>(look: (scene: Scene) => Answer | false | undefined): Promise<Answer> =>
    when(useShownScene, signal, ({ scene }) => scene.source === source && isOwn(scene.experiment) && look(scene));
  function update(news: Partial<Finder>): void {
    const { finder } = useFinder.getState();
    if (signal.aborted || finder!.phase === "ended") return;
    useFinder.setState({ finder: { ...finder!, trying: undefined, ...news } });
  }

  const { kind, rows, cols, nonzeros } = await inScene(({ problem }) => problem);
  const isLarge = nonzeros > LARGE;
  if (kind !== "system" || rows !== cols) return dismissFinder();
  if (cause === "opening") {
    const late = inScene(({ runs }) => runs.length > 0).then(
      () => new Promise((resolve) => setTimeout(resolve, PATIENCE[isLarge ? "large" : "usual"])),
    );
    const verdict = await Promise.race([inScene(verdictOf), late]);
    signal.throwIfAborted();
    if (verdict === "needless") return dismissFinder();
    update({ phase: "searching" });
  }

  const before = useLab.getState().experiment;
  async function putIn(run: RunSpec): Promise<void> {
    // Not where the runs are about to be replaced, nor under a moving hand.
    await Promise.race([
      when(useLab, signal, ({ opening = "offer" }) => opening === "offer"),
      when(useShownScene, signal, ({ isBusy }) => !isBusy),
    ]);
    await when(useLab, signal, ({ gesture }) => !gesture || gesture.by === "play");
    signal.throwIfAborted();
    const { experiment, past, gesture } = useLab.getState();
    includeRun(run, {
      selects: past === from.past || isSame([experiment.runs, experiment.view.run], [before.runs, before.view.run]),
      joinsLastStep: cause === "opening" && past === from.past && !gesture,
    });
  }
  let puttingIn: Promise<void> | undefined;
  function hear(report: Report, phase: Finder["phase"] = "searching"): void {
    const { search } = report;
    if (search) puttingIn ??= putIn(search.attempts[search.best].run);
    // The result is told once its run is there.
    Promise.resolve(puttingIn).then(
      () => update({ ...report, phase }),
      () => undefined,
    );
  }
  // A large problem stays in one worker.
  const route = { lane: isLarge ? 0 : "background" } as const;
  const cancel = pool.start("find", { source, stop }, route, {
    onPartial: hear,
    onEnd: (end) => ("output" in end ? hear(end.output, "ended") : update({ phase: "ended", error: end.error })),
  });
  await when(useFinder, signal, ({ finder }) => finder?.phase === "ended").finally(cancel);
}
