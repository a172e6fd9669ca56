import { isSame, type Experiment } from "../experiment/experiment.ts";
import { getAt, setAt } from "../experiment/paths.ts";
import { readExperiment } from "../experiment/schema/read.ts";
import { quote } from "../matrix-files/text.ts";
import { InputError } from "../numerics/errors.ts";

/** New values by their paths, such as `runs.1.preconditioner.degree`. `null` removes one. */
export type Changes = Readonly<Record<string, unknown>>;

export const LONGEST_PATH = 16;

export function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

export function withChanges(experiment: Experiment, changes: Changes): Experiment {
  return readExperiment(
    Object.entries(changes).reduce((each, [path, value]) => {
      requirePlace(each, path, value);
      return setAt(each, path, value ?? undefined);
    }, experiment),
  );
}

/** A field may be new, but an entry of a list must be there already. */
function requirePlace(experiment: Experiment, path: string, value: unknown): void {
  const keys = path.split(".");
  if (keys.length > LONGEST_PATH) throw new InputError(`${quote(path)} is no place in an experiment.`);
  for (let i = 1; i < keys.length; i++) {
    const above = keys.slice(0, i).join(".");
    const parent = getAt(experiment, above);
    if (parent === undefined || isObject(parent)) continue;
    if (!Array.isArray(parent)) throw new InputError(`${path}: ${above} has no parts here. Give the whole of it.`);
    if (!/^\d+$/.test(keys[i]) || Number(keys[i]) >= parent.length)
      throw new InputError(`${path}: ${above} is a list of ${parent.length}, counted from 0.`);
    if (value === null && i === keys.length - 1)
      throw new InputError(`${path}: to shorten a list, give the whole of it.`);
  }
}

/** The paths at which two values differ. Another method, or a list of another length, is one difference. */
export function differences(before: unknown, after: unknown, path = ""): string[] {
  if (isSame(before, after)) return [];
  if (getAt(before, "id") !== getAt(after, "id")) return [`${path}.id`];
  const isAlike = Array.isArray(before)
    ? Array.isArray(after) && after.length === before.length
    : isObject(before) && isObject(after);
  if (!isAlike) return [path];
  const keys = new Set([...Object.keys(before as object), ...Object.keys(after as object)]);
  const at = (value: unknown, key: string): unknown => (value as Changes)[key];
  return [...keys].flatMap((key) => differences(at(before, key), at(after, key), path ? `${path}.${key}` : key));
}

/** A slider seldom stops on the very value, so this share of the way is near enough. */
const NEAR_ENOUGH = 0.93;

/** Whether the student has gone as far as the changes go, or farther. */
export function hasReached(start: Experiment, now: Experiment, changes: Changes): boolean {
  function reached(from: unknown, at: unknown, to: unknown): boolean {
    if (typeof to === "number" && typeof at === "number" && typeof from === "number" && from !== to) {
      const isOverDecades = to / from > 0 && from !== 0 && Math.abs(Math.log10(to / from)) > 2;
      const share = isOverDecades ? Math.log(Math.max(0, at / from)) / Math.log(to / from) : (at - from) / (to - from);
      return share >= NEAR_ENOUGH;
    }
    if (typeof to !== "object" || to === null) return at === (to ?? undefined);
    return Object.entries(to).every(([key, part]) => reached(getAt(from, key), getAt(at, key), part));
  }
  return Object.entries(changes).every(([path, to]) => reached(getAt(start, path), getAt(now, path), to));
}
