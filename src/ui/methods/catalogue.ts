import { preconditioners } from "../../experiment/registries/preconditioners.ts";
import { problems } from "../../experiment/registries/problems.ts";
import { solvers } from "../../experiment/registries/solvers.ts";
import type { MethodDescriptor } from "../../numerics/core/descriptor.ts";
import abouts from "./abouts.ts";

export const KINDS = { Problems: problems, Solvers: solvers, Preconditioners: preconditioners };

export interface Entry {
  readonly kind: keyof typeof KINDS;
  readonly method: MethodDescriptor;
}

export const KIND_NAMES = Object.keys(KINDS) as Entry["kind"][];

export const ENTRIES: readonly Entry[] = KIND_NAMES.flatMap((kind) =>
  KINDS[kind].all.map((method) => ({ kind, method: { ...method, about: abouts[kind][method.id] } })),
);

/** Family by family, in the order of the menus. */
export function methodsOf(kind: Entry["kind"]): MethodDescriptor[] {
  const methods = ENTRIES.filter((entry) => entry.kind === kind).map(({ method }) => method);
  const families = new Set(methods.map(({ family }) => family));
  return [...families].flatMap((family) => methods.filter((method) => method.family === family));
}
