import { strFromU8 } from "fflate";

/** The matrix's own file, at the path where a script would find it. */
export interface OwnFile {
  readonly path: string;
  readonly content: Uint8Array | string;
}

const HEAD =
  /^%%MatrixMarket matrix coordinate (real|integer|complex|pattern) (general|symmetric|skew-symmetric|hermitian) *\r?\n(?:%[ -~\t]*\r?\n)* *\d+ +\d+ +\d+ *\r?\n/;
const GAP = " {1,40}";
const REAL = String.raw`${GAP}-?(?:\d{1,40}(?:\.\d{0,40})?|\.\d{1,40})(?:[eE][+-]?[0-2]?\d?\d)?`;
const VALUES: Record<string, string> = {
  real: REAL,
  complex: REAL + REAL,
  integer: String.raw`${GAP}-?\d{1,15}`,
  pattern: "",
};
const [PIECE, LONGEST_LINE] = [2 ** 20, 1000];

/** The lab forgives much in a file that other readers refuse or misread. This passes only what they all read alike. */
export function plainHeader({ path, content }: OwnFile): { field: string; symmetry: string } | undefined {
  // SciPy unpacks a file by its name, and a MATLAB string cannot hold a line break.
  if (/\.(gz|bz2)$|[\p{Cc}\p{Zl}\p{Zp}]/u.test(path)) return undefined;
  const textOf = (from: number, to: number): string =>
    typeof content === "string" ? content.slice(from, to) : strFromU8(content.subarray(from, to), true);
  const match = HEAD.exec(textOf(0, PIECE));
  if (!match) return undefined;
  const [head, field, symmetry] = match;
  const entry = String.raw` {0,40}\d{1,9}${GAP}\d{1,9}${VALUES[field]}`;
  const beforeOddLine = new RegExp(String.raw`\n(?!${entry}(?: {0,40}\r?\n|$)|(?:\r?\n)*$)`);
  for (let from = head.length - 1; from < content.length; from += PIECE) {
    const at = textOf(from, from + PIECE + LONGEST_LINE).search(beforeOddLine);
    if (at >= 0 && at < PIECE) return undefined;
  }
  return { field, symmetry };
}
