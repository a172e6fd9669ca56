import type { MethodDescriptor, Trace } from "../numerics/core/descriptor.ts";
import { DRIFT } from "../numerics/core/driver/drift.ts";
import type { Methods } from "../numerics/core/preconditioner.ts";
import type { Parameter } from "../numerics/core/parameters.ts";
import type { ProblemDescriptor, VectorDescriptor } from "../numerics/core/problem-descriptor.ts";
import { Registry } from "../numerics/core/registry.ts";
import type { BoundDescriptor } from "../numerics/theory/bounds/bound.ts";
import { bounds } from "./registries/bounds.ts";
import { preconditioners } from "./registries/preconditioners.ts";
import { problems, rightHandSides } from "./registries/problems.ts";
import { solvers } from "./registries/solvers.ts";

interface Registries extends Omit<Methods, "counters"> {
  readonly problems: Registry<ProblemDescriptor>;
  readonly rightHandSides: Registry<VectorDescriptor>;
  readonly bounds: Registry<BoundDescriptor>;
}

/** Everything that an experiment can name. It is passed in, so a program may bring methods of its own. */
export interface Catalogue extends Registries, Methods {
  readonly starts: Registry<VectorDescriptor>;
  readonly traces: Registry<Trace>;
}

export function catalogueOf(registries: Registries): Catalogue {
  const [solving, preconditioning] = [registries.solvers.all, registries.preconditioners.all];
  const starts = registries.rightHandSides.all.filter((vector) => !vector.onlyAsRhs);
  return {
    ...registries,
    starts: new Registry("start", starts),
    counters: [...new Set([...solving, ...preconditioning].flatMap(({ counters }) => counters))],
    traces: new Registry("trace", [...new Set(solving.flatMap(({ traces }) => traces)), DRIFT]),
  };
}

/** The lab's own. */
export const CATALOGUE = catalogueOf({ problems, solvers, preconditioners, rightHandSides, bounds });

type Nested = Parameter<"preconditioner" | "solver">;

export function isNested(parameter: Parameter): parameter is Nested {
  return parameter.kind === "preconditioner" || parameter.kind === "solver";
}

/** Where a parameter that is itself a method is looked up. */
export function registryFor(kind: Nested["kind"], catalogue = CATALOGUE): Registry<MethodDescriptor> {
  return catalogue[`${kind}s`];
}
