import { isNested } from "../experiment/catalogue.ts";
import { isSame, type Experiment, type Spec } from "../experiment/experiment.ts";
import { initialSpec } from "../experiment/openings.ts";
import { getAt } from "../experiment/paths.ts";
import type { View } from "../experiment/schema/view.ts";
import { controlName, covers, isShown, panelsOf, selectedRun } from "../experiment/shown.ts";
import { resized } from "../experiment/sweeps/variables.ts";
import { plainCharacters } from "../matrix-files/numbers.ts";
import { quote } from "../matrix-files/text.ts";
import { differences, hasReached, isObject } from "./changes.ts";
import { CONTROL_NAMES, controlsIn, sliderValue, type Control } from "./controls.ts";
import type { Mistake, Move, Step } from "./lesson.ts";
import { allPieces, textOf } from "./markdown.ts";
import { referencesOf, workIn } from "./work.ts";

/** Whether a step shows the control for a path. */
type IsOffered = (path: string) => boolean;

const overlap = (one: string, other: string): boolean => covers(one, other) || covers(other, one);

/** What a step asks for, and a student cannot do with its controls. */
export function unreachableIn(step: Step): Mistake[] {
  const { line, move } = step;
  const ofMove = move ? [...faultsOfMove(step, move)] : [];
  // A control that is missing spoils the move, and once is enough to say so.
  if (ofMove.length > 0) return [...new Set(ofMove)].map((message) => ({ line: move!.line, message }));
  return [...faultsOfView(step)].map((message) => ({ line, message }));
}

function* faultsOfView({ experiment, move, task = [], goals = [] }: Step): Generator<string> {
  const { view, runs } = experiment;
  for (const { run, relation } of goals) {
    const owner = ["solver", "preconditioner"].find((name) => getAt(runs[run], `${name}.code`) !== undefined);
    if (relation === "follows" && owner && isShown(view, `${owner}.id`))
      yield `A student can pick the lab's own method from the menu. Let view.controls name “${owner}.code”, and not “${owner}” or “${owner}.id”.`;
  }
  if (view.run !== undefined && view.run >= runs.length) yield `view.run is ${view.run}, and runs are counted from 0.`;
  for (const name of view.hidden ?? [])
    if (!CONTROL_NAMES.includes(name.split(".", 2).join("."))) yield `view.hidden: there is no control ${quote(name)}.`;

  const controls = [experiment, move?.experiment ?? experiment].flatMap(controlsIn);
  const isOffered = (path: string): boolean => isShown(view, path);
  const canMove = ({ path }: Control): boolean =>
    path in VIEW_SLIDERS ? canChangeView(path, experiment, isOffered) : isOffered(path);
  for (const name of view.controls ?? []) {
    // A menu may bring a method that has it.
    const mayCome = !name.includes(".") || isShown(view, `${name.split(".")[0]}.id`);
    if (!mayCome && !controls.some(({ path }) => overlap(controlName(path), name)))
      yield `view.controls names ${quote(name)}, and nothing in this step has that control.`;
  }
  const stressed = allPieces(task).filter(({ type }) => type === "strong");
  for (const word of new Set(stressed.map(({ children }) => textOf(children)))) {
    const named = controls.filter(({ label }) => label === word);
    if (named.length > 0 && !named.some(canMove))
      yield `The task names ${quote(word)}, and the step does not show that control.`;
  }
}

const VIEW_SLIDERS: Readonly<Record<string, string>> = {
  "view.step": "step",
  "view.price": "price",
  "view.blockPrice": "block-price",
};

function* faultsOfMove(step: Step, move: Move): Generator<string> {
  const { experiment: start, goals } = step;
  const end = move.experiment;
  const isOffered = (path: string): boolean => isShown(start.view, path);
  const words = plainCharacters(textOf(step.task ?? []));
  const changed = differences({ ...start, view: {} }, { ...end, view: {} });
  const { unoffered } = workIn(step, end);
  const fixed = unoffered.find((path) => referencesOf(step).some((run) => covers(`runs.${run}`, path)));
  if (fixed) return yield `The move changes ${fixed}, and a run that another must follow is fixed.`;
  const lacking = [
    ...unoffered,
    ...controlsIn(end).flatMap((control) => unpicked(control, start, end).filter((path) => !isOffered(path))),
    ...viewChanges(start.view, end.view).filter((path) => !canChangeView(path, start, isOffered)),
  ];
  for (const path of lacking) yield `The move changes ${path}, and the step shows no control for that.`;
  if (lacking.length > 0) return;

  const controls = [start, end].flatMap(controlsIn);
  for (const path of changed) {
    if (/^(runs|files.*)$|\.label$/.test(path) || controls.some((control) => overlap(control.path, path))) continue;
    yield `The move changes ${path}, which has no effect and no control while the other settings are as they are.`;
  }

  const selected = selectedRun(start);
  for (const run of new Set(changed.map((path) => Number(/^runs\.(\d+)/.exec(path)?.[1] ?? selected)))) {
    const isToldTo = end.view.run === run || new RegExp(String.raw`\bruns? ${run + 1}\b`, "i").test(words);
    if (run === selected || isOffered("runs") || (isToldTo && canSelect(start.view, isOffered))) continue;
    yield `The move changes runs.${run}, and the controls work on runs.${selected}. Select it with view.run, or show the control “runs”.`;
  }

  const numbers = numbersIn(words);
  const [from, to] = [start.problem.grid, end.problem.grid] as (number[] | undefined)[];
  if (from && to && start.problem.id === end.problem.id) {
    const slid = resized(from, to[0]);
    if (!isSame(slid, to) && !new RegExp(to.join(String.raw`\D{1,8}`)).test(words))
      yield `The slider keeps the grid's shape, and gives ${slid.join(" × ")}. Tell the student to type ${to.join(" × ")}.`;
  }
  if (goals) return;

  if (hasReached(start, start, move.changes)) yield "The move changes nothing, so the explanation shows at once.";
  else if (!hasReached(start, end, move.changes))
    yield "Making this move would not bring the explanation. Write its values as Export does, and give a default by its value.";
  const slid = controlsIn(end).filter(
    ({ path, label }) => label && sliderValue(end, path) !== sliderValue(start, path),
  );
  const value = slid.length === 1 ? sliderValue(end, slid[0].path) : undefined;
  const asked = /\bto (-?\d[\d.,]*(?:e-?\d+)?)/.exec(words)?.[1].replace(/[.,]$/, "");
  if (asked && value !== undefined && !numbers.includes(value))
    yield `The task says “to ${asked}”, and the move takes ${slid[0].label} to ${value}.`;
}

/** A comma may part thousands, or stand for the point. */
function numbersIn(words: string): number[] {
  const written = words.match(/-?\d+(?:,\d+)*(?:\.\d+)?(?:e-?\d+)?/gi) ?? [];
  return written.flatMap((each) => [...new Set([each.replaceAll(",", ""), each.replace(",", ".")])].map(Number));
}

/** Where a move picks another method: its settings that the menu would not bring, by default, preset or as they were. */
function unpicked({ path, registry }: Control, start: Experiment, end: Experiment): string[] {
  const owner = path.replace(/\.id$/, "");
  const [before, after] = [getAt(start, owner), getAt(end, owner)] as (Spec | undefined)[];
  if (!registry || !after || before?.id === after.id) return [];
  const descriptor = registry.of(after);
  const { presets = [] } = descriptor as { presets?: readonly { values: object }[] };
  const sources = [before, initialSpec(descriptor), ...presets.map(({ values }) => values)];
  return Object.entries(descriptor.parameters)
    .filter(([name, parameter]) => {
      const brought = [parameter.default, ...sources.map((source) => getAt(source, name))];
      // A method within it has a menu of its own, and is looked at in its turn.
      return !isNested(parameter) && !brought.some((value) => isSame(value, after[name]));
    })
    .map(([name]) => `${owner}.${name}`);
}

function viewChanges(before: View, after: View): string[] {
  const groups = Object.entries({ ...before, ...after }).filter(([, value]) => isObject(value));
  const empty = Object.fromEntries(groups.map(([name]) => [name, {}]));
  return differences({ ...empty, ...before }, { ...empty, ...after }, "view");
}

function canSelect({ hidden }: View, isOffered: IsOffered): boolean {
  return isOffered("runs") || (isOffered("table") && !hidden?.includes("runs"));
}

/** Settings of the view that only a panel's options change. */
const OPTIONS =
  /^view\.(panels|stretch|scaling\.largest|cycle\.start|convergence\.(?!x)|polynomial\.(?!of)|spectrum\.(?!as))/;

/** Those that have a slider under their panel. */
const PANEL_SLIDERS = new Set(["view.rationalFit.level", "view.cycle.stage", "view.cycle.level"]);

function canChangeView(path: string, { view }: Experiment, isOffered: IsOffered): boolean {
  const [, name] = path.split(".");
  const panels: readonly string[] = panelsOf(view);
  const panel = name === "rationalFit" ? "rational-fit" : name;
  if (name === "enlarged") return true;
  if (name === "run") return canSelect(view, isOffered);
  if (name === "table") return isOffered("table") && isOffered("tabs");
  if (name === "step") return isOffered("step");
  if (name === "price" && view.convergence?.x === "cost" && panels.includes("convergence")) return true;
  if (path in VIEW_SLIDERS) return isOffered(VIEW_SLIDERS[path]) || isOffered("panels");
  if (isOffered("panels")) return !["controls", "hidden", "styles"].includes(name);
  return panels.includes(panel) && !OPTIONS.test(path) && (isOffered("tabs") || PANEL_SLIDERS.has(path));
}
