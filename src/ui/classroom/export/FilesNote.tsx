import type { ReactNode } from "react";
import { missingPaths, notHere } from "../../files/content.ts";
import { useLibrary } from "../../files/library.ts";
import { useLab } from "../../state/store.ts";

/** What an exported experiment will hold. */
export function FilesNote(): ReactNode {
  const missing = missingPaths(
    useLab(({ experiment }) => experiment),
    useLibrary(({ files }) => files),
  );
  return missing.length > 0
    ? `Without ${notHere(missing)}.`
    : "With its files. Open it here, or give it to krylov-lab run.";
}
