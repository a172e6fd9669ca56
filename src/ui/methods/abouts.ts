// The page's own copy of a method lacks `about`. The site's build puts this module's value in its place: see scripts/halves.js.
import { preconditioners } from "../../experiment/registries/preconditioners.ts";
import { problems } from "../../experiment/registries/problems.ts";
import { solvers } from "../../experiment/registries/solvers.ts";
import type { About, MethodDescriptor } from "../../numerics/core/descriptor.ts";

function byId(methods: readonly MethodDescriptor[]): Readonly<Record<string, About>> {
  return Object.fromEntries(methods.map(({ id, about }) => [id, about]));
}

export default { Problems: byId(problems.all), Solvers: byId(solvers.all), Preconditioners: byId(preconditioners.all) };
