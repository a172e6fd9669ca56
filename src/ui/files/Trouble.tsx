import type { ReactNode } from "react";
import { useShownScene } from "../live/shown.ts";
import { useLab } from "../state/store.ts";
import { PushButton } from "../widgets/buttons.tsx";
import { missingPaths, notHere } from "./content.ts";
import { useLibrary } from "./library.ts";
import { chooseFile } from "./open.ts";
import { substitute, supplyFile } from "./supply.ts";

/** Why there is no system to solve. */
export function Trouble(): ReactNode {
  const error = useShownScene(({ scene }) => scene.error);
  const { files, isLoaded } = useLibrary();
  const missing = useLab(({ experiment }) => (isLoaded ? missingPaths(experiment, files).at(0) : undefined));
  if (!error) return null;
  const namesake = missing === undefined ? undefined : files.get(missing);
  return (
    <div className="card trouble" role="alert">
      <span className="grow">
        {!missing
          ? error
          : namesake
            ? `This experiment needs the file “${missing}” that it was made with. The one of that name in this browser has other content.`
            : `This experiment needs ${notHere([missing])}.`}
      </span>
      {missing && namesake && (
        <PushButton onClick={() => void substitute(missing, { ...namesake, name: missing })}>
          Use this browser's file instead
        </PushButton>
      )}
      {missing && (
        <PushButton isPrimary onClick={() => chooseFile((file) => supplyFile(missing, file))}>
          Choose the file…
        </PushButton>
      )}
    </div>
  );
}
