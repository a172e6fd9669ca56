// How much room words take. Figures are laid out without a browser, so this estimates it, a little generously.
import { recent } from "../memo.ts";

export const FONT_SIZE = 12;
/** The height of a row of words. */
export const LINE = 15;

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

/** The typeface's widths, in font sizes. Other Latin and Greek letters and digits have `USUAL`. */
const WIDTHS = new Map(
  Object.entries({
    "Iijl !',.:;`·|": 0.28,
    "()/[\\]ftr1": 0.39,
    '"-^_{}*?‖': 0.48,
    "7JLacksvxyzκ": 0.56,
    "ADVXYCGHNOQU…wω": 0.76,
    "Mm@%W": 0.95,
  }).flatMap(([letters, width]) => Array.from(letters, (letter) => [letter, width] as const)),
);
const [USUAL, IDEOGRAPH, BOLD, SHIFTED] = [0.63, 1.1, 1.04, 0.7];

/** Most words of a figure are those of the one before. */
const measured = recent<string, number>(500);

export function textWidth(text: string, isBold = false): number {
  const known = measured.get(text);
  if (known !== undefined) return known * (isBold ? BOLD : 1);
  let width = 0;
  for (const run of runsOf(text)) {
    for (const letter of run.text)
      width += (WIDTHS.get(letter) ?? (letter < "\u2400" ? USUAL : IDEOGRAPH)) * (run.shift ? SHIFTED : 1);
  }
  measured.set(text, width * FONT_SIZE);
  return width * FONT_SIZE * (isBold ? BOLD : 1);
}

/** The first of some wordings that fits, or else the beginning of the last. */
export function fitting(wordings: readonly string[], room: number, isBold = false): string {
  const found = wordings.find((text) => textWidth(text, isBold) <= room);
  if (found !== undefined) return found;
  let [kept, left] = ["", room - textWidth("…", isBold)];
  for (const letter of wordings[wordings.length - 1]) {
    if ((left -= textWidth(letter, isBold)) < 0 && kept) break;
    kept += letter;
  }
  return `${kept.replace(/[ ,·]+$/, "")}…`;
}
