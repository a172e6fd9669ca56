import type { ReactNode } from "react";
import { encode } from "uqr";

export type Modules = readonly (readonly boolean[])[];

/** The most that a QR code holds, with the least error correction. */
export const LONGEST_FOR_QR = 2953;
/** With more modules across than this, a phone at the back of a room cannot tell them apart. */
export const DENSE = 105;

export function modulesOf(link: string): Modules | undefined {
  return link.length > LONGEST_FOR_QR ? undefined : encode(link, { ecc: "L", boostEcc: true, border: 4 }).data;
}

/** Black on white in either theme: not every camera reads the reverse. */
export function QrCode({ modules }: { modules: Modules }): ReactNode {
  const squares = modules.flatMap((row, y) => row.map((isDark, x) => (isDark ? `M${x} ${y}h1v1h-1z` : "")));
  return (
    <svg role="img" aria-label="QR code of the link" viewBox={`0 0 ${modules.length} ${modules.length}`}>
      <rect width="100%" height="100%" fill="#fff" />
      <path d={squares.join("")} fill="#000" />
    </svg>
  );
}
