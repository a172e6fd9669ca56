import * as z from "zod/mini";
import { pack } from "../../experiment/link.ts";
import { complain } from "../state/screen.ts";
import { stored } from "./storage.ts";

const { use, update } = stored("krylov-lab.lessons", z.string());

/** The texts of the lessons that were opened or built in this browser. */
export const useShelf = use;

export function keepLesson(id: string, text: string | undefined): boolean {
  const isKept = update(id, () => text);
  if (!isKept) complain("This browser cannot store the lesson. Download it from its editor before you close the page.");
  return isKept;
}

export function newLessonId(): string {
  return `own-${Date.now().toString(36)}`;
}

/** Returns its id. The same text is kept only once. */
export function addLesson(text: string): string {
  const { lessons } = useShelf.getState();
  const known = Object.keys(lessons).find((id) => lessons[id] === text);
  const id = known ?? newLessonId();
  if (!known) keepLesson(id, text);
  return id;
}

/** The whole lesson is in the address, so that every step's link works in any browser. */
export function addressOf(text: string): string {
  return `#lesson-file=${pack(text)}`;
}
