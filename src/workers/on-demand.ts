// Code that a worker fetches only when a job needs it. These tasks pause until it has come, so only the scheduler can run them.
import { InputError } from "../numerics/errors.ts";
import type { Task } from "../numerics/task.ts";

export function onDemand<T>(what: string, fetch: () => Promise<T>): () => Task<T> {
  let loaded: T | undefined;
  return function* () {
    if (loaded) return loaded;
    let hasFailed = false;
    fetch().then(
      (module) => (loaded = module),
      () => (hasFailed = true),
    );
    while (!loaded && !hasFailed) yield;
    if (loaded) return loaded;
    throw new InputError(`${what} could not be loaded. Check the connection, and reload the page.`);
  };
}
