import { Asker } from "./asker.ts";
import { asker as live, pool } from "./loop.ts";

/**
 * Makes passes of its own until every question of `prepare` is answered, and then calls the function that it returned.
 * What the screen has computed is not computed again.
 */
export function offstage<T>(signal: AbortSignal, prepare: (asker: Asker) => () => T): Promise<T> {
  return new Promise((resolve, reject) => {
    const asker = new Asker(pool, pass, live);
    function pass(): void {
      try {
        signal.throwIfAborted();
        const finish = prepare(asker);
        if (asker.dispatch()) return;
        signal.removeEventListener("abort", pass);
        resolve(finish());
      } catch (error) {
        // A pass that asks for nothing cancels every job.
        asker.dispatch();
        reject(error as Error);
      }
    }
    signal.addEventListener("abort", pass);
    pass();
  });
}
