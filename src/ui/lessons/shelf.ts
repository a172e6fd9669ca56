import * as z from "zod/mini";
import { pack } from "../../experiment/link.ts";
import { titleOf } from "../../lessons/read.ts";
import { quote } from "../../matrix-files/text.ts";
import { complain, notify } from "../state/screen.ts";
import { shortened } from "../shortened.ts";
import { stored } from "../state/storage.ts";
import { offerUndo } from "./undo.ts";

const { use, update } = stored("krylov-lab.lessons", z.string());

/** The texts of the lessons that were opened or built in this browser. */
export const useShelf = use;

/** Changes a lesson as it is stored now. */
export function changeLesson(id: string, change: (text: string | undefined) => string | undefined): boolean {
  const isKept = update(id, change);
  if (!isKept) complain("This browser cannot store the lesson. Download it from its editor before you close the page.");
  return isKept;
}

/** Puts `text` in the place of `seen`. If another tab has changed the lesson since then, its text is kept as a copy. */
export function rewriteLesson(id: string, seen: string | undefined, text: string): void {
  let found: string | undefined;
  const isKept = changeLesson(id, (old) => ((found = old), text));
  if (found === undefined || found === seen || found === text) return;
  addLesson(found);
  if (isKept)
    notify({ text: "Another tab changed this lesson too. Its version is kept as a copy, on the Lessons page." });
}

export function removeLesson(id: string): void {
  let removed: string | undefined;
  changeLesson(id, (text) => void (removed = text));
  if (removed !== undefined)
    offerUndo(`Removed ${quote(titleOf(removed))}.`, () => rewriteLesson(id, undefined, removed!));
}

/** The time tells namesakes apart on the shelf, and chance keeps two tabs from taking one id. */
export function newLessonId(): string {
  return `own-${Date.now().toString(36)}-${Math.random().toString(36).slice(2, 6)}`;
}

/** By id. Lessons of one title, such as a link and its corrected copy, also say when they came. */
export function namesOf(lessons: Readonly<Record<string, string>>): Record<string, string> {
  const titles = Object.entries(lessons).map(([id, text]) => [id, shortened(titleOf(text))]);
  return Object.fromEntries(
    titles.map(([id, title]) => {
      const hasNamesake = titles.some(([other, name]) => other !== id && name === title);
      const added = new Date(parseInt(id.split("-")[1], 36));
      const when = added.toLocaleString(undefined, { dateStyle: "medium", timeStyle: "medium" });
      return [id, hasNamesake ? `${title} (${when})` : title];
    }),
  );
}

function idOf(text: string): string | undefined {
  const { lessons } = useShelf.getState();
  return Object.keys(lessons).find((id) => lessons[id] === text);
}

/** Returns its id. The same text is kept only once. */
export function addLesson(text: string): string {
  const known = idOf(text);
  const id = known ?? newLessonId();
  if (!known) changeLesson(id, () => text);
  return id;
}

/** In characters, a quarter to a half of what browsers store. Links may not take the room for the user's own work. */
const ROOM_FOR_LINKS = 1_200_000;

/** The link still holds the lesson, so nothing is lost, or said, if it cannot be kept. */
export function listLinkedLesson(text: string): void {
  const used = Object.values(useShelf.getState().lessons).reduce((sum, { length }) => sum + length, text.length);
  if (!idOf(text) && used <= ROOM_FOR_LINKS) update(newLessonId(), () => text);
}

/** The whole lesson is in the address, so that every step's link works in any browser. */
export function addressOf(text: string): string {
  return `#lesson-file=${pack(text)}`;
}
