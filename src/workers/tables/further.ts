// The jobs that the first screen does without. A worker fetches them when it is first asked for one.
import { basisJobs } from "./basis.ts";
import type { Desk } from "./desk.ts";
import { iteratesJobs } from "./iterates.ts";
import { repeatsJobs } from "./repeats.ts";
import { samplesJobs } from "./samples.ts";
import { systemJobs } from "./system.ts";

type Further = ReturnType<typeof systemJobs> &
  ReturnType<typeof iteratesJobs> &
  ReturnType<typeof basisJobs> &
  ReturnType<typeof repeatsJobs> &
  ReturnType<typeof samplesJobs>;

export function furtherJobs(desk: Desk): Further {
  return { ...systemJobs(desk), ...iteratesJobs(desk), ...basisJobs(desk), ...repeatsJobs(desk), ...samplesJobs(desk) };
}
