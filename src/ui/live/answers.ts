import type { JobKind } from "../../workers/jobs.ts";
import type { Outcome } from "../../workers/pool.ts";

/** Fields of a job that are large, and are the same object whenever they are equal. */
const BY_IDENTITY = new Set(["source", "polynomial", "recording", "points", "eigenvalues"]);
const identities = new WeakMap<object, number>();
let lastIdentity = 0;

export function identityOf(value: object): number {
  if (!identities.has(value)) identities.set(value, ++lastIdentity);
  return identities.get(value)!;
}

export function keyOf(kind: JobKind, input: object): string {
  const shorten = (name: string, value: unknown): unknown =>
    BY_IDENTITY.has(name) && value ? identityOf(value) : value;
  return kind + JSON.stringify(input, shorten);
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
