import { channelsOf, type Palette } from "../theme.ts";
import type { Paint } from "./figure.ts";

export function cssColour({ colour, opacity = 1, tint = 1 }: Paint, palette: Palette): string {
  const paper = channelsOf(palette.paper);
  const mixed = channelsOf(palette[colour]).map((channel, i) => Math.round(tint * channel + (1 - tint) * paper[i]));
  return `rgba(${mixed.join(",")},${opacity})`;
}

export interface TextRun {
  readonly text: string;
  readonly shift?: "sup" | "sub";
}

/** Few fonts have every raised and lowered character, so both renderers set them as small ordinary ones. */
export function runsOf(text: string): TextRun[] {
  return text.split(/([⁰¹²³⁴-⁹⁻ᵏ]+|[₀-₉ₐₖ]+)/).flatMap((part, i): TextRun[] => {
    if (i % 2 === 0) return part ? [{ text: part }] : [];
    // Unicode has no lowered capital, and the only lowered a here is the A of the energy norm.
    return [{ text: part.replace("ₐ", "A").normalize("NFKC"), shift: /[₀-₉ₐₖ]/.test(part) ? "sub" : "sup" }];
  });
}
