import { findNodeAtLocation, parseTree } from "jsonc-parser";
import type { Experiment } from "../experiment/experiment.ts";
import { suggest } from "../experiment/schema/fields.ts";
import { parseJson } from "../experiment/schema/json.ts";
import { readExperiment } from "../experiment/schema/read.ts";
import { plainCharacters } from "../matrix-files/numbers.ts";
import { quote } from "../matrix-files/text.ts";
import { InputError } from "../numerics/errors.ts";
import { plural } from "../numerics/format.ts";
import { isObject, LONGEST_PATH, withChanges, type Changes } from "./changes.ts";
import { CONTROL_NAMES } from "./controls.ts";
import type { Figure, FurtherProblem, Goal, Measurement, Move, Threshold } from "./lesson.ts";
import { FIGURE_NAME } from "./markdown.ts";
import type { Complain, Passage } from "./outline.ts";
import { QUANTITIES } from "./quantities.ts";
import { withCodeToCome } from "./scripts.ts";

/** Reads JSON and uses it. A mistake in either is reported on its own line. */
function withJson<T>({ line, lines }: Passage, complain: Complain, read: (json: Changes) => T): T | undefined {
  const text = lines.join("\n");
  try {
    const json = parseJson(text, "This block", line + 1);
    if (!isObject(json)) throw new InputError("This block must hold an object in braces.");
    return read(json);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const [, number, cause] = /^This block, line (\d+): t(.*)/s.exec(error.message) ?? [];
    if (number) return complain(Number(number), `T${cause}`);
    return complain(line + 1 + linesBefore(text, error.message.split(": ")[0]), error.message);
  }
}

/** Finds a path, or as much of it as there is, in JSON whose outer names may be paths themselves. */
function linesBefore(text: string, path: string): number {
  const [tree, keys] = [parseTree(text), path.split(".", LONGEST_PATH)];
  for (let length = keys.length; tree && length > 0; length--) {
    for (let split = 1; split <= length; split++) {
      const inner = keys.slice(split, length).map((key) => (/^\d+$/.test(key) ? Number(key) : key));
      const node = findNodeAtLocation(tree, [keys.slice(0, split).join("."), ...inner]);
      if (node) return text.slice(0, node.offset).split("\n").length - 1;
    }
  }
  return 0;
}

function withKnownControls(experiment: Experiment): Experiment {
  experiment.view.controls?.forEach((name, i) => {
    if (CONTROL_NAMES.includes(name.split(".").slice(0, 2).join("."))) return;
    const nearest = suggest(name, CONTROL_NAMES).split(" The choices")[0];
    throw new InputError(`view.controls.${i}: there is no control ${quote(name)}. ${nearest}`);
  });
  return experiment;
}

/** A whole experiment has a version. Anything else lists changes to the one before. */
export function readStepExperiment(
  block: Passage,
  before: Experiment | "none" | "unreadable",
  hasSkeleton: boolean,
  complain: Complain,
): Experiment | undefined {
  return withJson(block, complain, (written) => {
    const json = hasSkeleton ? (withCodeToCome(written) as Changes) : written;
    if ("version" in json || before === "none") return withKnownControls(readExperiment(json));
    return before === "unreadable" ? undefined : withKnownControls(withChanges(before, json));
  });
}

export function readMove(block: Passage, start: Experiment, complain: Complain): Move | undefined {
  return withJson(block, complain, (changes) => {
    if (Object.keys(changes).length === 0) throw new InputError("A move must change something.");
    return { line: block.line, changes, experiment: withChanges(start, changes) };
  });
}

function eachLine<T>({ line, lines }: Passage, read: (text: string, line: number) => T | undefined): T[] {
  return lines.flatMap((text, i) => (text.trim() ? (read(text.trim(), line + 1 + i) ?? []) : []));
}

function readRun(run: string, line: number, { runs }: Experiment, complain: Complain): number | undefined {
  if (Number(run) < runs.length) return Number(run);
  return complain(line, `There is no runs.${run}: the step has ${plural(runs.length, "run")}, counted from 0.`);
}

function readMeasurement(
  text: string,
  line: number,
  experiment: Experiment,
  complain: Complain,
): Measurement | undefined {
  const [, run, name] = /^runs\.(\d+)\.(\w+)$/.exec(text) ?? [];
  if (!name) return complain(line, `${quote(text)} must name a run and a quantity, as in “runs.0.iterations”.`);
  if (!Object.hasOwn(QUANTITIES, name))
    return complain(line, `${quote(name)} is no quantity. ${suggest(name, Object.keys(QUANTITIES))}`);
  const index = readRun(run, line, experiment, complain);
  return index === undefined ? undefined : { line, run: index, quantity: name };
}

const NUMBER = String.raw`-?(?:\d+(?:\.\d+)?|\.\d+)(?:[eE][-+]?\d+)?`;
const GOAL = new RegExp(String.raw`^([^\s<>]+)\s*(<=|>=)\s*(${NUMBER})$`);
const FOLLOWING = /^runs\.(\d+)\s+follows\s+runs\.(\d+)$/i;
const FIGURE = new RegExp(String.raw`^(${FIGURE_NAME})\s*([=~])\s*(${NUMBER})\s+(\S+)(\s+moved)?(\s+\{.*)?$`);

export function readGoals(block: Passage, experiment: Experiment, complain: Complain): Goal[] {
  if (!block.lines.join("").trim()) complain(block.line, "This block has no goal.");
  return eachLine(block, (text, line): Goal | undefined => {
    const pair = FOLLOWING.exec(text)?.slice(1);
    if (pair) {
      const [run, reference] = pair.map((each) => readRun(each, line, experiment, complain));
      if (run === undefined || reference === undefined) return undefined;
      return run === reference
        ? complain(line, "A run must follow another run.")
        : { line, run, relation: "follows", reference };
    }
    const match = GOAL.exec(plainCharacters(text).replace("≤", "<=").replace("≥", ">="));
    if (!match)
      return complain(
        line,
        "A goal looks like “runs.0.iterations <= 10”, with <= or >=, or like “runs.1 follows runs.0”.",
      );
    const measurement = readMeasurement(match[1], line, experiment, complain);
    return measurement && { ...measurement, relation: match[2] as Threshold["relation"], limit: Number(match[3]) };
  });
}

/** Each is solved for every student. */
const MOST_PROBLEMS = 20;

export function readProblems(block: Passage, start: Experiment, complain: Complain): FurtherProblem[] {
  const count = block.lines.filter((text) => text.trim()).length;
  if (count === 0 || count > MOST_PROBLEMS)
    return complain(block.line, `This block must list from 1 to ${MOST_PROBLEMS} problems, one a line.`) ?? [];
  return eachLine(block, (text, line) => {
    const brace = text.indexOf("{");
    const name = text.slice(0, Math.max(0, brace)).trim().replace(/:$/, "");
    if (!name)
      return complain(line, 'A problem takes one line, and looks like “A finer grid { "problem.grid": [9, 7] }”.');
    return withJson({ line: line - 1, lines: [text.slice(brace)] }, complain, (changes) => {
      const experiment = withChanges(start, changes);
      if (experiment.runs.length !== start.runs.length)
        throw new InputError("A further problem must keep the number of runs.");
      return { line, name, changes, experiment };
    });
  });
}

/** Names and values alone, which the prose needs even where an experiment cannot be read. */
export function namedValues(block: Passage): Pick<Figure, "line" | "name" | "value">[] {
  return eachLine(block, (text, line) => {
    const [, name, , value = ""] = FIGURE.exec(plainCharacters(text)) ?? /^([\w-]+)/.exec(text) ?? [];
    return name ? { line, name, value } : undefined;
  });
}

export function readFigures(block: Passage, start: Experiment, move: Move | undefined, complain: Complain): Figure[] {
  return eachLine(block, (text, line) => {
    const match = FIGURE.exec(plainCharacters(text));
    if (!match) return complain(line, "A figure looks like “plain = 65 runs.0.iterations”.");
    const [, name, sign, value, what, moved, changes] = match;
    if (moved && !move) return complain(line, "This figure is for after the move, and the step has no valid move.");
    const base = moved ? move!.experiment : start;
    const experiment = changes
      ? withJson({ line: line - 1, lines: [changes] }, complain, (json) => withChanges(base, json))
      : base;
    const measurement = experiment && readMeasurement(what, line, experiment, complain);
    return measurement && { ...measurement, name, value, isRough: sign === "~", experiment };
  });
}
