import { LRUCache } from "lru-cache";
import type { JobKind } from "../../workers/jobs.ts";
import type { Outcome } from "../../workers/pool.ts";
import { jsonOf, memoised } from "../memo.ts";

/** Fields of a job that are large, and are the same object whenever they are equal. */
const BY_IDENTITY = new Set(["source", "polynomial", "recording", "points", "eigenvalues", "residuals"]);
let lastIdentity = 0;
export const identityOf = memoised<object, number>(() => ++lastIdentity);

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

/** Finished jobs, so that undo and going back over a drag are instant. */
export function createAnswers(): LRUCache<string, Outcome<JobKind>> {
  return new LRUCache<string, Outcome<JobKind>>({ max: 400, maxSize: 24 * 2 ** 20, sizeCalculation: bytesOf });
}
