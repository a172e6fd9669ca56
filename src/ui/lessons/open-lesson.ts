import { readLesson } from "../../lessons/read.ts";
import { decodeText } from "../../matrix-files/text.ts";
import { InputError } from "../../numerics/errors.ts";
import { formatBytes, plural } from "../../numerics/format.ts";
import { LIMITS } from "../../numerics/limits.ts";
import { bytesOf } from "../files/blobs.ts";
import { goTo } from "../state/address.ts";
import { notify } from "../state/screen.ts";
import { addLesson, addressOf } from "./shelf.ts";

/** Plays a lesson file, or shows its mistakes in the editor. */
export async function openLessonFile(file: File): Promise<void> {
  if (file.size > LIMITS.linkBytes)
    throw new InputError(`${file.name} is too large for a lesson: the limit is ${formatBytes(LIMITS.linkBytes)}.`);
  const text = decodeText(await bytesOf(file));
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
