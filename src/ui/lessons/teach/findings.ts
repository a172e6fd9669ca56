import { useEffect, useState } from "react";
import type { Experiment } from "../../../experiment/experiment.ts";
import { checkLesson } from "../../../lessons/check.ts";
import type { Lesson, Mistake } from "../../../lessons/lesson.ts";
import type { RunFacts } from "../../../lessons/quantities.ts";
import type { Reading } from "../../../lessons/read.ts";
import { messageOf } from "../../../numerics/errors.ts";
import { computeOffstage } from "../../live/compute-offstage.ts";
import { addressOf } from "../shelf.ts";

/** Milliseconds without typing, after which the lesson is run. */
const PAUSE = 600;
/** Milliseconds of work, after which the page gets a turn. Steps that share an experiment wait for no worker. */
const SLICE = 20;

async function run(lesson: Lesson, text: string, signal: AbortSignal): Promise<Mistake[]> {
  let rested = performance.now();
  let last: { experiment: Experiment; runs: readonly RunFacts[] } | undefined;
  async function solve(experiment: Experiment): Promise<readonly RunFacts[]> {
    if (performance.now() - rested > SLICE) {
      await new Promise((resolve) => setTimeout(resolve));
      rested = performance.now();
    }
    signal.throwIfAborted();
    if (last?.experiment !== experiment)
      last = { experiment, runs: (await computeOffstage(experiment, signal)).scene.runs };
    return last.runs;
  }
  try {
    // A lesson is played from its link, so one that no link can hold does not work.
    addressOf(text);
    return await checkLesson(lesson, solve);
  } catch (error) {
    return [{ line: 1, message: messageOf(error) }];
  }
}

/** What reading the lesson has found and, once it has been run, what that finds too. */
export function useFindings({ lesson, mistakes }: Reading, text: string): { mistakes: Mistake[]; isChecked: boolean } {
  const [checked, setChecked] = useState<{ lesson: Lesson; found: Mistake[] }>();
  useEffect(() => {
    if (!lesson) return undefined;
    const wanted = new AbortController();
    const timer = setTimeout(() => {
      void run(lesson, text, wanted.signal).then((found) => wanted.signal.aborted || setChecked({ lesson, found }));
    }, PAUSE);
    return () => {
      clearTimeout(timer);
      wanted.abort();
    };
  }, [lesson, text]);
  const found = checked?.lesson === lesson ? checked?.found : undefined;
  const all = new Map([...mistakes, ...(found ?? [])].map((each) => [`${each.line} ${each.message}`, each]));
  return { mistakes: [...all.values()].sort((p, q) => p.line - q.line), isChecked: found !== undefined };
}
