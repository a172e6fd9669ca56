// What every worker does, whatever its jobs are.
import { provideInterpreter } from "../numerics/core/code/script.ts";
import { messageOf } from "../numerics/errors.ts";
import type { Task } from "../numerics/task.ts";
import type { Reply, Request } from "./messages.ts";
import { onDemand } from "./on-demand.ts";
import { Scheduler, type Jobs } from "./scheduler.ts";

export interface Served {
  readonly jobs: Jobs;
  readonly further?: () => Task<Jobs>;
}

/** Returns what takes the requests. */
export function serve(
  served: Promise<Served>,
  reply: (reply: Reply) => void,
  pause: () => Promise<void>,
): (request: Request) => void {
  provideInterpreter(onDemand("The interpreter", () => import("../interpreter/interpreter.ts")));
  const scheduler = served.then(({ jobs, further }) => new Scheduler(jobs, reply, pause, further));
  return (request) => {
    scheduler
      .then((ready) => ready.receive(request))
      .catch(
        (error: unknown) =>
          "id" in request && reply({ id: request.id, error: `The solvers could not start: ${messageOf(error)}` }),
      );
  };
}
