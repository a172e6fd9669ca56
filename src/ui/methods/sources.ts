import type { MethodDescriptor } from "../../numerics/core/descriptor.ts";

const TEXTS = import.meta.glob<string>(
  ["/src/numerics/{problems,preconditioners,solvers}/**/*.ts", "/src/experiment/file-sources.ts"],
  { eager: true, query: "?raw", import: "default" },
);

export interface SourceFile {
  readonly path: string;
  readonly text: string;
}

/** A method's file is the one that states its id, name and summary, so a new method needs no entry here. */
export function sourceOf({ id, name, summary }: MethodDescriptor): SourceFile | undefined {
  const states = (file: string): boolean => [id, name, summary].every((words) => TEXTS[file].includes(`"${words}"`));
  const path = Object.keys(TEXTS).find(states);
  return path === undefined ? undefined : { path: path.slice(1), text: TEXTS[path] };
}
