import { readLesson, requireLessonSize } from "../../lessons/read.ts";
import { decodeText } from "../../matrix-files/text.ts";
import { plural } from "../../numerics/format.ts";
import { bytesOf } from "../files/blobs.ts";
import { goTo } from "../state/address.ts";
import { notify } from "../state/screen.ts";
import { addLesson, addressOf } from "./shelf.ts";

export async function textOfLesson(file: File): Promise<string> {
  requireLessonSize(file.name, file.size);
  return decodeText(await bytesOf(file));
}

/** Plays a lesson file, or shows its mistakes in the editor. */
export async function openLessonFile(file: File): Promise<void> {
  const text = await textOfLesson(file);
  const id = addLesson(text);
  const { lesson, mistakes } = readLesson(text);
  goTo(lesson ? addressOf(text) : `#teach=${id}`);
  if (lesson && mistakes.length > 0)
    offerEditor(id, `This lesson has ${plural(mistakes.length, "mistake")}.`, "Show in the editor");
}

export function offerEditor(id: string, text: string, label: string): void {
  function run(): void {
    notify(undefined);
    goTo(`#teach=${id}`);
  }
  notify({ text, action: { label, run } });
}
