import { Cache, LATEST } from "../../numerics/core/cache.ts";
import type { Task } from "../../numerics/task.ts";
import type { Setting } from "../experiment.ts";
import { LoadedProblem, type Host, type Vectors } from "./loaded-problem.ts";

/** Keeps the last problem loaded between tasks, and any other for as long as a task uses it. */
export class Workbench {
  private readonly problems = new Cache<LoadedProblem>(LATEST, (loaded) => loaded.release());

  /** `stamps` tells apart different files of the same name. */
  use<T>(
    setting: Setting,
    host: Host,
    stamps: Readonly<Record<string, string>>,
    action: (loaded: LoadedProblem, vectors: Vectors) => Task<T>,
  ): Task<T> {
    const key = JSON.stringify([setting.problem, stamps[setting.problem.path as string]]);
    return this.problems.use(
      key,
      () => LoadedProblem.load(setting.problem, host),
      (loaded) => loaded.withVectors(setting, host.files, JSON.stringify(stamps), (vectors) => action(loaded, vectors)),
    );
  }

  release(): void {
    this.problems.close();
  }
}
