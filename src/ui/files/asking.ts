import { create } from "zustand";
import { decodeText } from "../../matrix-files/text.ts";
import { bytesOf } from "./blobs.ts";
import type { Question } from "./ReadingDialog.tsx";

/** How many questions are on the screen. One takes the place of the Open dialog. */
export const useQuestions = create(() => 0);

const [SHOWN_LINES, SHOWN_CHARACTERS] = [5, 70];

async function excerptOf(blob: Blob): Promise<string | undefined> {
  const text = decodeText(await bytesOf(blob.slice(0, 4096)));
  if (/[^\P{Cc}\s]/u.test(text)) return undefined;
  const lines = text.split(/[\r\n]+/).filter((line) => line.trim());
  const shown = lines
    .slice(0, SHOWN_LINES)
    .map((line) => (line.length > SHOWN_CHARACTERS ? `${line.slice(0, SHOWN_CHARACTERS)}…` : line));
  return [...shown, ...(lines.length > SHOWN_LINES ? ["…"] : [])].join("\n");
}

/** Asks the user how to read a file. */
export async function askReading(question: Question, blob: Blob, signal: AbortSignal): Promise<string | undefined> {
  const [{ showQuestion }, excerpt] = await Promise.all([import("./ReadingDialog.tsx"), excerptOf(blob)]);
  signal.throwIfAborted();
  useQuestions.setState((count) => count + 1, true);
  return showQuestion({ ...question, excerpt }, signal).finally(() =>
    useQuestions.setState((count) => count - 1, true),
  );
}
