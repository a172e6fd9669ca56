import type { MethodDescriptor } from "../../numerics/core/descriptor.ts";
import { Refusal } from "../../numerics/errors.ts";
import type { Spec } from "../experiment.ts";

const SHIFTS = ["shift", "relativeShift"];

/** The fields that a script knows. Any other must have its default. */
export const KNOWN: Readonly<Record<string, readonly string[]>> = {
  poisson: ["grid"],
  anisotropic: ["grid", "ratio"],
  helmholtz: ["grid", "wavenumber", "walls"],
  "convection-diffusion": ["grid", "velocity", "scheme", "reaction"],
  file: ["path", "reading"],
  cg: ["continueIndefinite"],
  minres: [],
  gmres: ["restart", "side", "orthogonalisation"],
  bicgstab: [],
  richardson: ["omega", "interval"],
  jacobi: ["absolute"],
  ic: ["level", "reorder", "omega", "vector", ...SHIFTS],
  ilu: ["level", "reorder", "balance", "omega", ...SHIFTS],
  ict: ["dropTolerance", "reorder", ...SHIFTS],
  ilut: ["dropTolerance", "pivot", "reorder", "balance", ...SHIFTS],
};

export const CODE_FIELDS = ["code", "values"];

/** The label of a field that is set, and is not among the `known`. */
export function unknownField({ parameters }: MethodDescriptor, spec: Spec, known = KNOWN[spec.id]): string | undefined {
  const isSet = (name: string): boolean => spec[name] !== undefined && spec[name] !== parameters[name].default;
  const name = Object.keys(parameters).find((each) => !known.includes(each) && isSet(each));
  return name && parameters[name].label;
}

export const unknownSetting = (label: string): Refusal =>
  new Refusal(`the script does not have its setting of “${label}”.`);

export function requireKnown(descriptor: MethodDescriptor, spec: Spec, known?: readonly string[]): void {
  const label = unknownField(descriptor, spec, known);
  if (label) throw unknownSetting(label);
}
