import type { ReactNode } from "react";
import { useLibrary } from "../../files/library.ts";
import { chooseFiles, openFileAs, openStored, type Role } from "../../files/open.ts";
import { SelectRow } from "../../widgets/rows.tsx";
import type { ControlProps } from "./basic.tsx";

const OTHER = "";

/** The files that this browser keeps, and a way to open another. */
export function PathControl({ path, parameter, value }: ControlProps<"path">): ReactNode {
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
