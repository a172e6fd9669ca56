import { Refusal, type Remedy } from "./errors.ts";
import { formatBytes } from "./format.ts";

/** Sizes past which the lab refuses, before it allocates anything large, or lets go. docs/formats.md lists them. */
export const LIMITS = {
  unknowns: 2_000_000,
  nonzeros: 30_000_000,
  runs: 8,
  /** Preconditioners on top of one another. */
  nesting: 4,
  degree: 500,
  iterations: 100_000,
  sweepPoints: 10_000,
  /** The data of a regression. */
  samples: 500_000,
  features: 500,
  sampleEntries: 5_000_000,
  /** A link's JSON, once inflated. */
  linkBytes: 4 * 2 ** 20,
  /** A GMRES basis, the fill of a factorisation, or a dense factorisation. */
  workspaceBytes: 2 ** 30,
  /** What the preconditioners that no run is using may hold together. Past it the oldest are dropped. */
  idlePlanBytes: 2 ** 28,
  /** A user's code: its length, the time that it may run without a report, its variables, and the output that is kept. */
  scriptCharacters: 50_000,
  scriptSeconds: 10,
  scriptBytes: 2 ** 29,
  printedCharacters: 20_000,
} as const;

export function requireMemory(bytes: number, what: string, remedy?: Remedy): void {
  if (bytes <= LIMITS.workspaceBytes) return;
  const limit = formatBytes(LIMITS.workspaceBytes);
  throw new Refusal(`${what} would take ${formatBytes(bytes)}, and the memory limit is ${limit}.`, remedy);
}
