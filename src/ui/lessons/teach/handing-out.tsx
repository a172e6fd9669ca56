import { useState, type ReactNode } from "react";
import { titleOf } from "../../../lessons/read.ts";
import { download } from "../../classroom/download.ts";
import { copy, Copyable, LocalAdvice } from "../../classroom/share/copying.tsx";
import { reporting } from "../../files/attempt.ts";
import { shortened } from "../../shortened.ts";
import { notify } from "../../state/screen.ts";
import { addressOf } from "../shelf.ts";

/** Words as a part of a file's name. */
export function slugOf(words: string): string {
  return shortened(words)
    .replace(/[^\p{L}\p{M}\p{N}]+/gu, "-")
    .toLowerCase();
}

export function downloadLesson(text: string, suffix = ""): void {
  download(`${slugOf(titleOf(text))}${suffix}.md`, new Blob([text], { type: "text/markdown" }));
}

/** A way to copy the link to a lesson, and what to say once that has been tried. */
export function useLessonLink(
  text: string,
  done = "Copied. The link holds the whole lesson.",
): { copy: () => void; advice: ReactNode } {
  const [shared, setShared] = useState<{ text: string; link: string; isCopied: boolean }>();
  async function copyLink(): Promise<void> {
    const link = new URL(addressOf(text), location.href).href;
    const isCopied = await copy(link);
    setShared({ text, link, isCopied });
    if (isCopied) notify({ text: done });
  }
  const advice = shared?.text === text && (
    <>
      {!shared.isCopied && <p role="alert">This browser would not copy the link. Copy it from here:</p>}
      {!shared.isCopied && <Copyable label="Link" action="Copy again" text={shared.link} />}
      <LocalAdvice link={shared.link} />
    </>
  );
  return { copy: () => void reporting(copyLink), advice };
}
