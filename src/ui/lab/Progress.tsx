import { useEffect, useState, type ReactNode } from "react";
import { stageInWords, steadyWords } from "../../experiment/time-left/estimate.ts";
import type { Stage } from "../../numerics/stopwatch.ts";
import { stopFinder } from "../finder/state.ts";
import { asker, pool } from "../live/loop.ts";
import { stepsOf } from "../live/run-scene.ts";
import type { Scene } from "../live/scene.ts";
import { useShownScene } from "../live/shown.ts";
import { useLab } from "../state/store.ts";
import { Pill } from "../widgets/buttons.tsx";
import "./progress.css";

/** Work that ends sooner than this many milliseconds shows no progress. */
const BRIEF = 400;

/** Whether work has gone on for long enough to show, with no hand on a control. */
export function useIsLong(isBusy: boolean): boolean {
  const isDragging = useLab(({ gesture }) => gesture !== undefined);
  const [isLong, setLong] = useState(false);
  useEffect(() => {
    if (!isBusy || isDragging) return undefined;
    const timer = setTimeout(() => setLong(true), BRIEF);
    return () => {
      clearTimeout(timer);
      setLong(false);
    };
  }, [isBusy, isDragging]);
  return isLong;
}

export function stopWork(): void {
  asker.stop();
  stopFinder();
}

export function Progress(): ReactNode {
  const isBusy = useShownScene((shown) => shown.isBusy);
  const hasStopped = useShownScene((shown) => shown.hasStopped);
  const isLong = useIsLong(isBusy);
  const share = useShownScene(({ scene }) => (isLong ? shareDone(scene) : undefined));
  if (hasStopped && !isBusy) {
    return <Pill onClick={() => asker.resume()}>Solve again</Pill>;
  }
  return (
    isLong && (
      <div className="progress">
        <Bar share={share} />
        <Pill onClick={stopWork}>Stop</Pill>
      </div>
    )
  );
}

/** Milliseconds between two looks at what the workers have said, and the looks that pass in silence. */
const [LOOK_EVERY, QUIET_LOOKS] = [500, 3];

/** While a set-up tells how far it has come, that is shown. Otherwise it is the runs' share, and the time left. */
function Bar({ share }: { share: number | undefined }): ReactNode {
  const [words, setWords] = useState("");
  const [stage, setStage] = useState<Stage>();
  const experiment = useLab((state) => state.experiment);
  useEffect(() => {
    const say = steadyWords();
    let looks = 0;
    const timer = setInterval(() => {
      setStage(pool.stage);
      if (++looks > QUIET_LOOKS) setWords(say(pool.timeLeft, (looks * LOOK_EVERY) / 1000));
    }, LOOK_EVERY);
    return () => {
      clearInterval(timer);
      setWords("");
      setStage(undefined);
    };
  }, [experiment.problem, experiment.runs, experiment.stop]);
  return (
    <div>
      <progress
        aria-label="Progress"
        value={stage ? (stage.rows ? stage.rows.done / stage.rows.all : stage.share) : share}
      />
      {stage ? stageInWords(stage) : words}
    </div>
  );
}

/** A run has come as far as its steps towards the limit, or its digits towards the tolerance. */
function shareDone({ problem, runs, progress, experiment: { stop } }: Scene): number | undefined {
  if (!problem || runs.every(({ state }) => state !== "solving")) return progress;
  const shares = runs.map((run) => {
    if (run.state !== "solving") return 1;
    const digits = Math.log(run.history?.residuals.at(-1) ?? 1) / Math.log(stop.tolerance);
    return run.solved ? 0 : Math.min(1, Math.max(stepsOf(run) / stop.maxIterations, digits) || 0);
  });
  return shares.reduce((sum, share) => sum + share, 0) / runs.length;
}
