import * as z from "zod/mini";
import type { Descriptor } from "../../numerics/core/descriptor.ts";
import { MEASURES } from "../../numerics/core/measures.ts";
import type { RunSpec, Spec } from "../../numerics/core/parameters.ts";
import type { Registry } from "../../numerics/core/registry.ts";
import { LIMITS } from "../../numerics/limits.ts";
import { CATALOGUE, isNested, registryFor, type Catalogue } from "../catalogue.ts";
import { DEFAULTS, type Experiment } from "../experiment.ts";
import {
  expecting,
  fail,
  keyOf,
  list,
  number,
  oneOf,
  parse,
  record,
  text,
  withFieldsSpelt,
  type Path,
  type Schema,
} from "./fields.ts";
import { schemaOf } from "./kinds.ts";
import { viewSchema } from "./view.ts";

const anything = z.optional(z.unknown());

const stop = record({
  tolerance: z.optional(number({ min: 0 })),
  maxIterations: z.optional(number({ integer: true, min: 0, max: LIMITS.iterations })),
  criterion: z.optional(keyOf(MEASURES)),
});

const base64 = record({ base64: text });

const SHA256 = expecting("the file's SHA-256, as 64 hexadecimal digits");
const fingerprint = z.string(SHA256).check(z.trim(), z.toLowerCase(), z.regex(/^[\da-f]{64}$/, SHA256));

const fieldsOf = (catalogue: Catalogue) =>
  record({
    version: z.literal(1, {
      error: (issue) =>
        typeof issue.input === "number" && issue.input > 1
          ? `this lab reads version 1, and the experiment has version ${issue.input}. Update the lab.`
          : expecting("1").error(issue),
    }),
    problem: anything,
    rhs: anything,
    x0: anything,
    stop: z.optional(stop),
    runs: list(z.unknown(), `a list of runs, of which the limit is ${LIMITS.runs}`, 0, LIMITS.runs),
    view: z.optional(viewSchema(catalogue)),
    files: z.optional(z.record(text, z.union([text, base64], expecting("the file's text")), expecting("an object"))),
    fingerprints: z.optional(z.record(text, fingerprint, expecting("an object"))),
  });

const run = record({ label: z.optional(text), solver: anything, preconditioner: anything });

/** Validates an experiment and fills in its defaults. Throws an `InputError` that names the path of what is wrong. */
export function readExperiment(json: unknown, catalogue = CATALOGUE): Experiment {
  const given = parse(
    kept(catalogue, () => fieldsOf(catalogue)),
    json,
    [],
  );
  const { problems, rightHandSides, starts } = catalogue;
  const { tolerance, maxIterations, criterion } = DEFAULTS.stop;
  return {
    version: 1,
    problem: readSpec(problems, given.problem, ["problem"]),
    rhs: readSpec(rightHandSides, given.rhs ?? DEFAULTS.rhs, ["rhs"]),
    x0: readSpec(starts, given.x0 ?? DEFAULTS.x0, ["x0"]),
    stop: {
      tolerance: given.stop?.tolerance ?? tolerance,
      maxIterations: given.stop?.maxIterations ?? maxIterations,
      criterion: given.stop?.criterion ?? criterion,
    },
    runs: given.runs.map((each, i) => readRun(each, ["runs", i], catalogue)),
    view: given.view ?? {},
    ...(given.files && { files: given.files }),
    ...(given.fingerprints && { fingerprints: given.fingerprints }),
  };
}

export function readRun(json: unknown, path: Path = ["run"], catalogue = CATALOGUE): RunSpec {
  const { solvers, preconditioners } = catalogue;
  if (alreadyRead.get(json as object) === catalogue) return json as RunSpec;
  const { label, solver, preconditioner } = parse(run, json, path);
  const spec = readSpec(solvers, solver, [...path, "solver"], catalogue);
  const { name, preconditioning } = solvers.of(spec);
  if (preconditioning.takes !== "any" && !isAbsent(preconditioner)) {
    fail(
      [...path, "preconditioner"],
      preconditioning.takes === "none"
        ? `${name} works without a preconditioner, and takes none.`
        : `${name} brings its own. To iterate with another, use the solver “richardson”.`,
    );
  }
  const read = {
    ...(label && { label }),
    solver: spec,
    ...(!isAbsent(preconditioner) && {
      preconditioner: readSpec(preconditioners, preconditioner, [...path, "preconditioner"], catalogue),
    }),
  };
  alreadyRead.set(read, catalogue);
  return read;
}

function isAbsent(value: unknown): boolean {
  return value === undefined || value === null;
}

/** What has been read stays the same object when it is read again, so an edit costs only what it changed. */
const alreadyRead = new WeakMap<object, Registry<Descriptor> | Catalogue>();

const schemas = new WeakMap<object, unknown>();

/** Building a schema takes far longer than using it, and every move of a drag is validated. */
function kept<T>(owner: object, build: () => T): T {
  if (!schemas.has(owner)) schemas.set(owner, build());
  return schemas.get(owner) as T;
}

function idSchema({ ids }: Registry<Descriptor>): Schema<{ id: string }> {
  return z.object({ id: oneOf(ids) }, expecting(`an object such as {"id": "${ids[0]}"}`));
}

function fieldsSchema({ parameters }: Descriptor): Schema<Record<string, unknown>> {
  return record(Object.fromEntries(["id", ...Object.keys(parameters)].map((name) => [name, anything])));
}

export function readSpec(
  registry: Registry<Descriptor>,
  json: unknown,
  path: Path,
  catalogue = CATALOGUE,
  depth = 1,
): Spec {
  if (depth === 1 && alreadyRead.get(json as object) === registry) return json as Spec;
  if (depth > LIMITS.nesting) fail(path, `preconditioners may be nested at most ${LIMITS.nesting} deep.`);
  const { id } = parse(
    kept(registry, () => idSchema(registry)),
    withFieldsSpelt(json, ["id"]),
    path,
  );
  const descriptor = registry.of({ id });
  const given = parse(
    kept(descriptor, () => fieldsSchema(descriptor)),
    json,
    path,
  );
  const spec: { id: string; [name: string]: unknown } = { id };
  for (const [name, parameter] of Object.entries(descriptor.parameters)) {
    const value = given[name] === undefined ? parameter.default : given[name];
    if (parameter.absent && isAbsent(value)) continue;
    spec[name] = isNested(parameter)
      ? readSpec(
          registryFor(parameter.kind, catalogue),
          value,
          [...path, name],
          catalogue,
          depth + Number(parameter.kind === "preconditioner"),
        )
      : parse(
          typeof value === "number" ? kept(parameter, () => schemaOf(parameter, value)) : schemaOf(parameter, value),
          value,
          [...path, name],
        );
  }
  const fault = descriptor.check?.(spec);
  if (fault) fail([...path, fault.field], `${fault.message}.`);
  alreadyRead.set(spec, registry);
  return spec;
}
