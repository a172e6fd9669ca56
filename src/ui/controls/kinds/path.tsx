import type { ReactNode } from "react";
import { useLibrary } from "../../files/library.ts";
import { chooseFiles, openFileAs, openPhoto, openStored, type Role } from "../../files/open.ts";
import { switchProblem } from "../../state/edits.ts";
import { currentExperiment } from "../../state/store.ts";
import { SelectRow } from "../../widgets/rows.tsx";
import type { ControlProps } from "./basic.tsx";

const OTHER = "";

export function PathControl(props: ControlProps<"path">): ReactNode {
  return props.parameter.isPhoto ? <PhotoControl {...props} /> : <FileControl {...props} />;
}

function PhotoControl({ parameter, value }: ControlProps<"path">): ReactNode {
  const options = { none: parameter.absent!, ...(value && { own: value }), open: "Open a photo…" };
  function pick(choice: string): void {
    if (choice === "open") chooseFiles(([file]) => openPhoto(file), false, "image/*");
    else if (choice === "none") switchProblem({ id: currentExperiment().problem.id });
  }
  return <SelectRow label={parameter.label} value={value ? "own" : "none"} options={options} onChange={pick} />;
}

/** The files that this browser keeps, and a way to open another. */
function FileControl({ path, parameter, value }: ControlProps<"path">): ReactNode {
  const stored = useLibrary(({ files }) => files);
  const role = path.split(".")[0] as Role;
  const options = {
    ...Object.fromEntries([value, ...stored.keys()].map((name) => [name, name])),
    [OTHER]: "Another file…",
  };
  const pick = (name: string): void =>
    name === OTHER ? chooseFiles(([file]) => openFileAs(role, file)) : void openStored(role, name);
  return <SelectRow label={parameter.label} value={value} options={options} onChange={pick} />;
}
