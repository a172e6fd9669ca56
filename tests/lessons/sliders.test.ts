import { describe, expect, test } from "vitest";
import { getAt } from "../../src/experiment/paths.ts";
import { TOLERANCE_RANGE, variablesOf } from "../../src/experiment/sweeps/variables.ts";
import { COURSE } from "../../src/lessons/chapters.ts";
import { controlsIn, notchesOf, sliderValue } from "../../src/lessons/controls.ts";
import { courseLesson } from "../../src/lessons/course.ts";
import { LIMITS } from "../../src/numerics/limits.ts";
import { extent } from "../../src/numerics/linalg/values.ts";
import { gridRange } from "../../src/ui/controls/grid-ranges.ts";
import { partRange } from "../../src/ui/controls/region-ranges.ts";
import { Track } from "../../src/ui/widgets/track.ts";
import { solve, stepsOf } from "./support.ts";

/** In pixels: from a slider beside its label on a phone, to one across a projector. */
const WIDTHS = [60, 97, 150, 333, 900];

const BY_MENUS_ALONE = ["no-method-wins"];

const byPointer = (track, width) => Array.from({ length: width + 1 }, (_, x) => track.valueAt(x / width, 2 / width));

function byKeys(track, from, to, steps) {
  const sign = Math.sign(to - from);
  let value = from;
  for (let presses = 0; sign * (to - value) > 0 && presses < 2000; presses++) value = track.nudged(value, sign * steps);
  return value;
}

async function rangeOf(experiment, path) {
  const variable = variablesOf(experiment).find((each) => each.path === path);
  if (path === "problem.grid") return gridRange(getAt(experiment, path));
  if (variable?.range) return variable.range;
  const runs = await solve(experiment);
  if (variable) {
    const { owner, kind } = variable.partOf;
    const run = runs[Number(path.split(".")[1])];
    const values = owner.endsWith("solver") ? run.image : run.spectrum.values;
    return partRange(kind, path.slice(`${owner}.${kind}.`.length), extent(values.re));
  }
  const last = Math.max(...runs.map(({ solved }) => solved.history.residuals.length - 1));
  return {
    "view.step": { integer: true, slider: [0, last] },
    "stop.maxIterations": { integer: true, slider: [1, LIMITS.iterations], logarithmic: true },
    "view.price": { slider: [0, 1000], logarithmic: true },
    "view.blockPrice": { slider: [0, 1] },
  }[path];
}

describe.each(COURSE)("%s", (id) => {
  test("each slider stops on the value of its move: at any width, and by keys", async () => {
    let count = 0;
    for (const step of stepsOf(courseLesson(id)).filter(({ move }) => move)) {
      for (const { path, label } of controlsIn(step.move.experiment)) {
        const [from, to] = [step, step.move].map(({ experiment }) => sliderValue(experiment, path));
        if (!label || to === undefined || from === to) continue;
        const track = new Track(await rangeOf(step.move.experiment, path), notchesOf(step).get(label));
        const what = `${step.title}: ${label}`;
        for (const width of WIDTHS) expect(byPointer(track, width), `${what}, ${width} px`).toContain(to);
        for (const steps of [1, 10]) expect(byKeys(track, from ?? track.ends[1], to, steps), what).toBe(to);
        count++;
      }
    }
    expect(count > 0).toBe(!BY_MENUS_ALONE.includes(id));
  });
});

test("a notch takes no whole number from a slider that has room for them all", () => {
  const values = byPointer(new Track({ integer: true, slider: [0, 40] }, [9]), 100);
  expect(new Set(values).size).toBe(41);
});

test("a track grows to hold its notches, and keeps its far end for no value", () => {
  expect(byPointer(new Track(TOLERANCE_RANGE, [0, 0.5]), 100)).toEqual(expect.arrayContaining([0, 0.5]));
  const restart = new Track({ integer: true, slider: [1, 100], absent: "Never" }, [100]);
  expect(restart.ends[1]).toBeGreaterThan(100);
  expect(byPointer(restart, 60)).toContain(100);
});
