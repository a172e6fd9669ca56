import type { ReactNode } from "react";

/** What an exported experiment will hold. */
export function FilesNote(): ReactNode {
  return "With its files. Open it here, or give it to krylov-lab run.";
}
