import { writeSync } from "node:fs";
import { stageInWords, steadyWords } from "../experiment/time-left/estimate.ts";
import { Watch, type Place } from "../experiment/time-left/watch.ts";
import type { Watched } from "../experiment/run.ts";
import { formatCount } from "../numerics/format.ts";
import type { Task } from "../numerics/task.ts";
import type { Progress } from "../threads/jobs.ts";

export interface Screen {
  /** In seconds. */
  readonly clock: () => number;
  readonly write: (text: string) => void;
  /** Only a terminal has them. */
  readonly columns: () => number | undefined;
}

const STANDARD_ERROR: Screen = {
  clock: () => performance.now() / 1000,
  // The stream may wait for the event loop, which does not turn until the work is done.
  write(text) {
    try {
      writeSync(2, text);
    } catch {
      // A reader that has gone or is behind must not cost the result.
    }
  },
  columns: () => (process.stderr.isTTY ? process.stderr.columns || 80 : undefined),
};

/** Seconds: of silence at first, and between two looks at the work. */
const [QUIET, LOOK_EVERY] = [2, 0.25];
/** In a log, each line comes this many times as late as the last. */
const RARER = 3;
/** Reading the clock costs as much as a step of a tiny problem, so while it hardly moves, it is read less often. */
const [HARDLY, MOST_PAUSES] = [0.001, 64];

function lineOf({ part, step, stage }: Place, seconds: number, words: string): string {
  const elapsed = `${Math.floor(seconds / 60)}:${String(Math.floor(seconds % 60)).padStart(2, "0")}`;
  const place = [
    part && part.count > 1 && `${part.noun} ${formatCount(part.number)} of ${formatCount(part.count)}`,
    stage && stageInWords(stage),
    step && `step ${formatCount(step)}`,
  ];
  return [`[${elapsed}] ${words}`, place.filter(Boolean).join(", ")].filter(Boolean).join(" - ");
}

/** Says how long is left: in one line of a terminal, or else in ever rarer lines. */
function progressLine({ write, columns }: Screen): { show(seconds: number, progress: Progress): void; clear(): void } {
  const say = steadyWords();
  let [logAt, width] = [QUIET, 0];
  // A log that has said "no estimate yet" gets the first number at once.
  let isNumberOwed = false;
  return {
    show(seconds, { place, estimate }) {
      if (seconds < QUIET) return;
      const [line, room] = [lineOf(place, seconds, say(estimate, seconds)), columns()];
      if (room) {
        // A line that wraps could not be rewritten.
        write(`\r${line.padEnd(width).slice(0, room - 1)}`);
        width = Math.min(line.length, room - 1);
      } else if (seconds >= logAt || (isNumberOwed && estimate)) {
        write(`${line}\n`);
        isNumberOwed = !estimate;
        while (logAt <= seconds) logAt *= RARER;
      }
    },
    clear() {
      if (width > 0) write(`\r${" ".repeat(width)}\r`);
    },
  };
}

/** Does some work on this thread, and if it lasts, says how long is left. */
export function withProgress<T>(work: (watched: Watched) => T, screen = STANDARD_ERROR): T {
  const { clock } = screen;
  const [start, watch, line] = [clock(), new Watch(clock), progressLine(screen)];
  let [pauses, stride, readAt, lookAt] = [0, 1, 0, QUIET / 2];

  function finish<Value>(task: Task<Value>): Value {
    for (;;) {
      const next = task.next();
      if (next.done) return next.value;
      if (++pauses < stride) continue;
      const seconds = clock() - start;
      stride = seconds - readAt < HARDLY ? Math.min(2 * stride, MOST_PAUSES) : 1;
      [pauses, readAt] = [0, seconds];
      if (seconds < lookAt) continue;
      lookAt = seconds + LOOK_EVERY;
      line.show(seconds, { estimate: watch.estimate(), place: watch.place });
    }
  }

  try {
    return work({ watch, finish });
  } finally {
    line.clear();
  }
}

/** The same for work in another thread, which tells how far it has come. */
export async function followProgress<T>(
  work: (tell: (progress: Progress) => void) => Promise<T>,
  screen = STANDARD_ERROR,
): Promise<T> {
  const [start, line] = [screen.clock(), progressLine(screen)];
  let latest: Progress = { place: {}, estimate: undefined };
  const looks = setInterval(() => line.show(screen.clock() - start, latest), 1000 * LOOK_EVERY);
  try {
    return await work((progress) => (latest = progress));
  } finally {
    clearInterval(looks);
    line.clear();
  }
}
