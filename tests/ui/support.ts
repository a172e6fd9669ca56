// The live loop without a browser. Jobs go to the workers' own handlers, and end when a test says so.
import { CATALOGUE } from "../../src/experiment/catalogue.ts";
import { readExperiment } from "../../src/experiment/schema/read.ts";
import { PANEL_IDS } from "../../src/experiment/schema/view.ts";
import { messageOf } from "../../src/numerics/errors.ts";
import { finish } from "../../src/numerics/task.ts";
import { Asker } from "../../src/ui/live/asker.ts";
import { pass } from "../../src/ui/live/pass.ts";
import { testHandlers } from "../support/handlers.ts";

export const SIZE = { width: 400, height: 300, zoom: 1 };
const sizes = Object.fromEntries(PANEL_IDS.map((id) => [id, SIZE]));
const library = { files: new Map(), isLoaded: true };

/** Both ways it is copied, as between threads. */
function outcomeOf(handlers, kind, input) {
  try {
    return { output: structuredClone(finish(handlers[kind](structuredClone(input), () => {}))) };
  } catch (error) {
    return { error: messageOf(error) };
  }
}

/** The store's value for an experiment, which may leave out its version. */
export function stateOf(experiment, more = {}) {
  return { experiment: readExperiment({ version: 1, ...experiment }), past: [], future: [], ...more };
}

export class TestLab {
  /** Started, and neither ended nor cancelled. */
  jobs = new Set();
  zooms = {};
  held = new Map();
  shown = { contents: {} };
  start = (kind, input, _, listener) => {
    const job = { kind, input, listener };
    this.jobs.add(job);
    return () => this.jobs.delete(job);
  };
  asker = new Asker({ size: 2, start: this.start }, () => {});

  constructor(catalogue = CATALOGUE) {
    this.catalogue = catalogue;
    this.handlers = testHandlers(catalogue);
  }

  derive(lab) {
    return pass(
      { lab, screen: { sizes, zooms: this.zooms }, library, catalogue: this.catalogue },
      this.asker,
      this.held,
    );
  }

  /** One pass, and its frame. */
  look(lab) {
    return (this.shown = this.derive(lab).draw(this.shown.contents));
  }

  /** Ends the jobs that are running, or those of some kinds. */
  work(...kinds) {
    for (const job of this.jobs) {
      if (kinds.length > 0 && !kinds.includes(job.kind)) continue;
      this.jobs.delete(job);
      job.listener.onEnd(outcomeOf(this.handlers, job.kind, job.input));
    }
  }

  settle(lab) {
    while (this.look(lab).isBusy) {
      if (this.jobs.size === 0) throw new Error("The lab is busy, and no job is running.");
      this.work();
    }
    return this.shown;
  }

  /** A job that a table needs, and the screen does not. */
  fetch = async (kind, input) => {
    const { output, error } = outcomeOf(this.handlers, kind, input);
    if (error) throw new Error(error);
    return output;
  };
}

/** What one panel shows of an experiment, once all is computed. */
export function panelOf(id, experiment) {
  return new TestLab().settle(stateOf({ ...experiment, view: { ...experiment.view, panels: [id] } })).contents[id];
}

/** The points of the first series with this name, or with a name that matches. */
export function seriesOf({ figure }, name) {
  const marks = figure.frames.flatMap((frame) => frame.marks);
  const mark = marks.find((each) => (typeof name === "string" ? each.name === name : name.test(each.name ?? "")));
  if (!mark)
    throw new Error(`No series is called ${name}. There are: ${marks.flatMap((each) => each.name ?? []).join("; ")}.`);
  return { x: Array.from(mark.x), y: Array.from(mark.y) };
}

export function columnOf([names, ...rows], name) {
  return rows.map((row) => row[names.indexOf(name)]);
}

/** Of the second difference on n points, ascending. */
export function poissonEigenvalues(n) {
  return Array.from({ length: n }, (_, k) => 2 - 2 * Math.cos(((k + 1) * Math.PI) / (n + 1)));
}

/** Infinite if the lists differ in length, and NaN if either has one. */
export function distance(found, expected) {
  if (found.length !== expected.length || found.length === 0) return Infinity;
  return Math.max(...Array.from(found, (value, i) => Math.abs(value - expected[i])));
}
