import type { ReactNode } from "react";
import { useShownScene } from "../live/loop.ts";
import { useLab } from "../state/store.ts";
import { uncarriedPaths } from "./content.ts";
import { useLibrary } from "./library.ts";
import { chooseFiles, supplyFile } from "./open.ts";

/** Why there is no system to solve. */
export function Trouble(): ReactNode {
  const error = useShownScene(({ scene }) => scene.error);
  const files = useLibrary((library) => library.files);
  const missing = useLab(({ experiment }) => uncarriedPaths(experiment).find((path) => !files.has(path)));
  if (!error) return null;
  return (
    <div className="card trouble" role="alert">
      <span className="grow">
        {missing ? `This experiment needs the file “${missing}”, which is not in this browser.` : error}
      </span>
      {missing && (
        <button
          type="button"
          className="button primary"
          onClick={() => chooseFiles(([file]) => supplyFile(missing, file))}
        >
          Choose the file…
        </button>
      )}
    </div>
  );
}
