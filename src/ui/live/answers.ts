import type { JobKind } from "../../workers/jobs.ts";
import type { Outcome } from "../../workers/pool.ts";
import { jsonOf } from "../memo.ts";

/** Fields of a job that are large, and are the same object whenever they are equal. */
const BY_IDENTITY = new Set(["source", "polynomial", "recording", "points", "eigenvalues"]);
const identities = new WeakMap<object, number>();
let lastIdentity = 0;

export function identityOf(value: object): number {
  if (!identities.has(value)) identities.set(value, ++lastIdentity);
  return identities.get(value)!;
}

/** Runs on every pass for every question, so it writes each part of the experiment only once. */
export function keyOf(kind: string, input: object): string {
  let key = kind;
  for (const [name, value] of Object.entries(input) as [string, object | undefined][]) {
    if (typeof value !== "object") key += ` ${String(value)}`;
    else if (BY_IDENTITY.has(name)) key += ` #${identityOf(value)}`;
    else if (name === "subject" || name === "run") key += ` (${keyOf(name, value)})`;
    else key += ` ${Array.isArray(value) ? JSON.stringify(value) : jsonOf(value)}`;
  }
  return key;
}

function bytesOf(value: unknown): number {
  if (ArrayBuffer.isView(value)) return value.byteLength + 100;
  if (typeof value !== "object" || value === null) return 8;
  if (value instanceof Map) return 200 * value.size;
  // The lists in a result hold things of one kind.
  if (Array.isArray(value)) return 32 + value.length * bytesOf(value[0]);
  return Object.values(value).reduce((sum: number, part) => sum + bytesOf(part), 64);
}

const [MOST_BYTES, MOST_ANSWERS] = [24 * 2 ** 20, 400];

/** Finished jobs, so that undo and going back over a drag are instant. The least recently used go first. */
export class Answers {
  private readonly kept = new Map<string, { outcome: Outcome<JobKind>; bytes: number }>();
  private bytes = 0;

  get(key: string): Outcome<JobKind> | undefined {
    const entry = this.kept.get(key);
    if (entry && this.kept.delete(key)) this.kept.set(key, entry);
    return entry?.outcome;
  }

  set(key: string, outcome: Outcome<JobKind>): void {
    const bytes = bytesOf(outcome);
    this.bytes += bytes - (this.kept.get(key)?.bytes ?? 0);
    this.kept.set(key, { outcome, bytes });
    for (const [oldest, entry] of this.kept) {
      if (this.bytes <= MOST_BYTES && this.kept.size <= MOST_ANSWERS) break;
      this.kept.delete(oldest);
      this.bytes -= entry.bytes;
    }
  }
}
