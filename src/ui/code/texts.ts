// What the user has written, kept in this browser. The experiment has only the text that was last run.
import * as z from "zod/mini";
import { fingerprintOf } from "../../experiment/running/files.ts";
import type { Role } from "../../numerics/core/code/script.ts";
import { stored } from "../state/storage.ts";
import { recent } from "../memo.ts";
import { useRoute, type Route } from "../state/address.ts";
import { EXAMPLES } from "./examples.ts";
import type { Placed } from "./scripts.ts";

const schema = z.object({
  text: z.string(),
  /** When it was last changed. */
  at: z.number(),
  /** It is a draft: it has not been run, and the editor shows it in place of the script with this key. */
  over: z.optional(z.string()),
});

/** One piece of work as it was last seen. Typing changes it, and whatever replaces the whole text leaves it behind. */
export type Text = z.infer<typeof schema>;

/** For each role. */
export const MOST_TEXTS = 20;

const NONE: readonly Text[] = [];
const shelf = stored("krylov-lab.code", z.array(schema));
const keys = recent<string, string>(32);

/** The steps of a lesson may share a skeleton, and must not share its draft. */
export function scopeOf({ isLab, fields }: Route): string {
  if (isLab) return "";
  const page = [...fields].filter(([name]) => name !== "step");
  return `${page.join()} ${fields.get("step") ?? 1}`;
}

/** A draft goes with the code that it began as. So it follows that through Undo, a reload and any change of the runs. */
function keyOf(code: string, route = useRoute.getState()): string {
  const named = `${scopeOf(route)}\n${code}`;
  return keys.memo(named, { context: () => fingerprintOf(named) });
}

function shownOf(texts: readonly Text[] = NONE, code: string, route?: Route): string {
  const key = keyOf(code, route);
  return texts.find(({ over }) => over === key)?.text ?? code;
}

/** What the editor shows of a script: its draft, or else its code. A `route` names another step than this one. */
export function textOf({ role, code }: Placed, route?: Route): string {
  return shownOf(shelf.use.getState().lessons[role], code, route);
}

/** The latest first. */
export function useTexts(role: Role): readonly Text[] {
  return shelf.use(({ lessons }) => lessons[role] ?? NONE);
}

export function useIsEdited(script: Placed | undefined): boolean {
  return shelf.use(({ lessons }) => script !== undefined && shownOf(lessons[script.role], script.code) !== script.code);
}

function isWorthKeeping(role: Role, text: string): boolean {
  return text.trim() !== "" && !EXAMPLES[role].some(({ code }) => code === text);
}

/** Notes what has been typed. Returns whether it will outlast this page. */
export function noteTyped({ role, code }: Placed, text: string): boolean {
  return shelf.update(role, (texts = []) => {
    const [key, before] = [keyOf(code), shownOf(texts, code)];
    const others = texts.filter((each) => (each.over ? each.over !== key : each.text !== before && each.text !== text));
    const over = text === code ? undefined : key;
    return over || isWorthKeeping(role, text)
      ? [{ text, at: Date.now(), over }, ...others].slice(0, MOST_TEXTS)
      : others;
  });
}

/**
 * For a script that is about to get other code: keeps the text that it shows, and sees that no draft hides that code.
 * Returns whether a text of the user's is left behind.
 */
export function makeWay(script: Placed, next: string): boolean {
  const [{ role, code }, text] = [script, textOf(script)];
  // A draft that is not run stays with its code, and Undo brings both back.
  const released = [next, ...(text === next ? [code] : [])].map((each) => keyOf(each));
  shelf.update(role, (texts = []) =>
    [...(texts.some((each) => each.text === text) ? [] : [{ text, at: Date.now() }]), ...texts]
      .map((each: Text) => (each.over && released.includes(each.over) ? { ...each, over: undefined } : each))
      .filter((each) => each.over ?? isWorthKeeping(role, each.text))
      .slice(0, MOST_TEXTS),
  );
  return text !== next && isWorthKeeping(role, text);
}
