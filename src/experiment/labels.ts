import type { MethodDescriptor, Preset } from "../numerics/core/descriptor.ts";
import { formatNumber, plural } from "../numerics/format.ts";
import { CATALOGUE } from "./catalogue.ts";
import { isSame, type Spec } from "./experiment.ts";

export function presetOf(descriptor: MethodDescriptor, spec: Spec): Preset | undefined {
  return descriptor.presets?.find(({ values }) =>
    Object.entries(values).every(([name, value]) => isSame(spec[name], value)),
  );
}

/** "Chebyshev", or the name of the preset that it matches. */
export function nameOf(descriptor: MethodDescriptor, spec: Spec): string {
  const { name } = presetOf(descriptor, spec) ?? descriptor;
  return descriptor.nameWith?.(name, spec) ?? name;
}

export function preconditionerName(spec: Spec, catalogue = CATALOGUE): string {
  return nameOf(catalogue.preconditioners.of(spec), spec);
}

/** "Chebyshev, degree 4, on Jacobi". */
export function preconditionerLabel(spec: Spec, catalogue = CATALOGUE): string {
  const own = catalogue.preconditioners
    .of(spec)
    .label?.(spec as never, (solver, preconditioner) =>
      [solver && solverLabel(solver, catalogue), preconditioner && preconditionerLabel(preconditioner, catalogue)]
        .filter(Boolean)
        .join(" with "),
    );
  if (own) return own;
  const parts = [preconditionerName(spec, catalogue)];
  if (typeof spec.degree === "number") parts.push(`degree ${spec.degree}`);
  const descriptor = catalogue.preconditioners.of(spec);
  const inPreset = presetOf(descriptor, spec)?.values ?? {};
  for (const [name, parameter] of Object.entries(descriptor.parameters)) {
    const value = spec[name] ?? parameter.default;
    if (value === parameter.default || name in inPreset) continue;
    if (parameter.kind === "number" && parameter.symbol)
      parts.push(
        value === "auto" ? `auto ${parameter.symbol}` : `${parameter.symbol} = ${formatNumber(value as number, 4)}`,
      );
    if (parameter.kind === "preconditioner" && parameter.isInLabel)
      parts.push(`with ${preconditionerLabel(value as Spec, catalogue)}`);
    if (parameter.kind === "choice" && parameter.isInLabel)
      parts.push(parameter.options[value as string].replace(/^./, (first) => first.toLowerCase()));
  }
  if (Array.isArray(spec.roots)) parts.push(plural(spec.roots.length, "root"));
  if (spec.base) parts.push(`on ${preconditionerLabel(spec.base as Spec, catalogue)}`);
  return parts.join(", ");
}

export function solverLabel(spec: Spec, catalogue = CATALOGUE): string {
  const name = catalogue.solvers.of(spec).label(spec);
  return spec.sweeps ? `${plural(spec.sweeps as number, "sweep")} + ${name}` : name;
}
