import type { Catalogue } from "../experiment/catalogue.ts";
import type { Backend } from "../numerics/linalg/kernels/kernels.ts";
import { createDesk, type Host } from "./tables/desk.ts";
import { firstJobs } from "./tables/first.ts";
import { furtherJobs } from "./tables/further.ts";

export type { SolvedRun } from "./tables/first.ts";

export type Handlers = ReturnType<typeof firstJobs> & ReturnType<typeof furtherJobs>;

/** Every kind of job, at once. */
export function createHandlers(backend: Backend, host: Host, catalogue?: Catalogue): Handlers {
  const desk = createDesk(backend, host, catalogue);
  return { ...firstJobs(desk), ...furtherJobs(desk) };
}
