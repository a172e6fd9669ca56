import { Cache, LATEST } from "../../numerics/core/cache.ts";
import { Stopwatch } from "../../numerics/stopwatch.ts";
import type { Task } from "../../numerics/task.ts";
import type { Setting } from "../experiment.ts";
import type { Watch } from "../time-left/watch.ts";
import { LoadedProblem, type Host, type Vectors } from "./loaded-problem.ts";

/** Keeps the last problem loaded between tasks, and any other for as long as a task uses it. */
export class Workbench {
  private readonly problems = new Cache<LoadedProblem>(LATEST, (loaded) => loaded.release());

  /** `stamps` tells apart different files of the same name. `watch` hears how far the loading has come. */
  *use<T>(
    setting: Setting,
    host: Host,
    stamps: Readonly<Record<string, string>>,
    action: (loaded: LoadedProblem, vectors: Vectors) => Task<T>,
    watch?: Watch,
  ): Task<T> {
    const key = JSON.stringify([setting.problem, stamps[setting.problem.path as string]]);
    const lease = this.problems.acquire(key, () => LoadedProblem.load(setting.problem, host));
    try {
      const stopwatch = new Stopwatch();
      watch?.settingUp(stopwatch);
      const loaded = yield* stopwatch.time(lease.get());
      return yield* loaded.withVectors(setting, host.files, JSON.stringify(stamps), (vectors) =>
        action(loaded, vectors),
      );
    } finally {
      lease.release();
    }
  }

  release(): void {
    this.problems.close();
  }
}
