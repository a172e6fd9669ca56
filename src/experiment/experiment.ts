import { hasCode } from "../numerics/core/code/script.ts";
import type { Stop } from "../numerics/core/driver/request.ts";
import type { RunSpec, Spec } from "../numerics/core/parameters.ts";
import type { View } from "./schema/view.ts";

export type { RunSpec, Spec };

/** The linear system: what every run of an experiment shares, but for the stopping rule. */
export interface Setting {
  readonly problem: Spec;
  readonly rhs: Spec;
  readonly x0: Spec;
}

/** A file's text, or its bytes if it is not text. */
export type FileContent = string | { readonly base64: string };

/** An experiment that has been validated, with every default filled in. docs/formats.md describes it. */
export interface Experiment extends Setting {
  readonly version: 1;
  readonly stop: Stop;
  readonly runs: readonly RunSpec[];
  readonly view: View;
  readonly files?: Readonly<Record<string, FileContent>>;
  /** The SHA-256, in hexadecimal, of files that it names and does not carry. */
  readonly fingerprints?: Readonly<Record<string, string>>;
}

export const DEFAULTS = {
  rhs: { id: "random", seed: 1, reordered: false },
  x0: { id: "zero" },
  stop: { tolerance: 1e-6, maxIterations: 1000, criterion: "residual" },
} as const satisfies Partial<Experiment>;

/** The files that a system is read from. */
export function pathsOf({ problem, rhs, x0 }: Setting): string[] {
  return [...new Set([problem.path, rhs.path, x0.path].filter((path) => typeof path === "string"))];
}

export function experimentHasCode({ problem, runs }: Experiment): boolean {
  return typeof problem.code === "string" || hasCode(runs);
}

export function isCarried({ files }: Pick<Experiment, "files">, path: string): boolean {
  return files !== undefined && Object.hasOwn(files, path);
}

/** The fingerprint that a file from elsewhere must have, if the experiment records one. */
export function expectedFingerprint(
  { fingerprints }: Pick<Experiment, "fingerprints">,
  path: string,
): string | undefined {
  return fingerprints && Object.hasOwn(fingerprints, path) ? fingerprints[path] : undefined;
}

export function withoutUnusedFiles(experiment: Experiment): Experiment {
  function only<T>(paths: string[], table: Readonly<Record<string, T>> = {}): Record<string, T> | undefined {
    const used = Object.entries(table).filter(([path]) => paths.includes(path));
    return used.length > 0 ? Object.fromEntries(used) : undefined;
  }
  return {
    ...experiment,
    files: only(pathsOf(experiment), experiment.files),
    fingerprints: only(uncarriedPaths(experiment), experiment.fingerprints),
  };
}

/** The files that an experiment names and does not carry, so that its link alone is not enough. */
export function uncarriedPaths(experiment: Experiment): string[] {
  return pathsOf(experiment).filter((path) => !isCarried(experiment, path));
}

export function isSame(one: unknown, other: unknown): boolean {
  return one === other || JSON.stringify(one) === JSON.stringify(other);
}
