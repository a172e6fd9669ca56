import { im, re, type Scalar } from "../../numerics/linalg/complex.ts";
import type { Csr } from "../../numerics/linalg/sparse/csr.ts";
import { membersOf } from "../../numerics/polynomials/leja.ts";
import { isComplexPolynomial, type Product } from "../../numerics/polynomials/polynomial.ts";

/** A matrix or vector with more numbers than this is not written into a script. */
export const MOST_NUMBERS = 200_000;

/** A number as Python and MATLAB both read it, to the last digit. */
export function literal(z: Scalar): string {
  return im(z) === 0 ? String(re(z)) : `${re(z)}${im(z) < 0 ? "-" : "+"}${Math.abs(im(z))}j`;
}

/** Whether a stencil depends on the step h. */
export const hasStep = ({ id }: { id: string }): boolean => id !== "poisson" && id !== "anisotropic";

export const NEEDED_FILE = "The script needs this file.";

export const missingFile = (name: string): string =>
  `This script needs the matrix file ${name}. Put it there, or change its path at the top.`;

/** Parts of a script that are there, with blank lines between them. */
export function paragraphs(parts: readonly (string | false | undefined)[], gap = "\n\n"): string {
  return parts.filter(Boolean).join(gap);
}

export function lines(...parts: readonly (string | false | undefined)[]): string {
  return paragraphs(parts, "\n");
}

/** The items of a Python list, each on a line at this depth. */
export function indented(items: readonly string[], depth: number): string {
  return items.map((item) => `\n${" ".repeat(depth)}${item},`).join("") + `\n${" ".repeat(depth - 4)}`;
}

/** Items, a few to a line. */
export function wrapped(items: readonly string[], perLine: number): string[] {
  return Array.from({ length: Math.ceil(items.length / perLine) }, (_, i) =>
    items.slice(i * perLine, (i + 1) * perLine).join(", "),
  );
}

/** "row column value" for each entry, counted from 1, with the imaginary part as a fourth number. */
export function triplets(A: Csr): string[] {
  const entries: string[] = [];
  for (let i = 0; i < A.rows; i++) {
    for (let at = A.rowStart[i]; at < A.rowStart[i + 1]; at++)
      entries.push(`${i + 1} ${A.column[at] + 1} ${A.re[at]}${A.im ? ` ${A.im[at]}` : ""}`);
  }
  return entries;
}

/** In a real polynomial a complex root stands for its conjugate too. In any other, each root is listed. */
export function rootsOf(p: Product): { roots: string[]; isPaired: boolean } {
  const isPaired = !isComplexPolynomial(p);
  return { roots: (isPaired ? p.roots : p.roots.flatMap(membersOf)).map(literal), isPaired };
}

/** A comment holds only ASCII, so that no editor or locale can spoil the script. */
export function comment(mark: string, text: string): string {
  const plain = text
    .replaceAll("‖M⁻¹r‖", "the preconditioned residual")
    .replaceAll("‖r‖", "the true one")
    .replace(/[“”]/g, '"')
    .replace(/[−–]/g, "-");
  return `${mark} ${plain.replace(/[^ -~]/g, "?")}`;
}
