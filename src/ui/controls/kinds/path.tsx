import type { ReactNode } from "react";
import { regression } from "../../../experiment/file-sources.ts";
import { shelvedAs } from "../../files/content.ts";
import { useLibrary } from "../../files/library.ts";
import { chooseFile, openFileAs, openPhoto, openStored } from "../../files/open.ts";
import type { Role } from "../../files/placing.ts";
import { switchProblem } from "../../state/edits.ts";
import { currentExperiment, useLab } from "../../state/store.ts";
import { SelectRow } from "../../widgets/rows.tsx";
import type { ControlProps } from "./basic.tsx";

const STORED = "stored ";

export function PathControl(props: ControlProps<"path">): ReactNode {
  return props.parameter.isPhoto ? <PhotoControl {...props} /> : <FileControl {...props} />;
}

function PhotoControl({ parameter, value }: ControlProps<"path">): ReactNode {
  const options = { none: parameter.absent!, ...(value && { own: value }), open: "Open a photo…" };
  function pick(choice: string): void {
    if (choice === "open") chooseFile(openPhoto, "image/*");
    else if (choice === "none") switchProblem({ id: currentExperiment().problem.id });
  }
  return <SelectRow label={parameter.label} value={value ? "own" : "none"} options={options} onChange={pick} />;
}

/** The files that this browser keeps, and a way to open another. */
function FileControl({ path, parameter, value }: ControlProps<"path">): ReactNode {
  const stored = useLibrary(({ files }) => files);
  const isData = useLab(({ experiment }) => experiment.problem.id === regression.id);
  const role = isData ? "samples" : (path.split(".")[0] as Role);
  // The browser may have the experiment's file under another name, and another file under this one.
  const own = useLab(({ experiment }) => shelvedAs(experiment, value, stored));
  const names = [...stored.keys()].map((name) => [
    STORED + name,
    name === value && name !== own ? `${name} (another, in this browser)` : name,
  ]);
  const options = { ...(own === undefined && { own: value }), ...Object.fromEntries(names), open: "Another file…" };
  function pick(choice: string): void {
    if (choice === "open") chooseFile((file) => openFileAs(role, file));
    else if (choice !== "own") void openStored(role, choice.slice(STORED.length));
  }
  const chosen = own === undefined ? "own" : STORED + own;
  return <SelectRow label={parameter.label} value={chosen} options={options} onChange={pick} />;
}
