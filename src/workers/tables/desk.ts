// What all the jobs of a worker share.
import { CATALOGUE, type Catalogue } from "../../experiment/catalogue.ts";
import type { Setting } from "../../experiment/experiment.ts";
import type { MatrixFiles } from "../../experiment/file-sources.ts";
import type { LoadedProblem, Vectors } from "../../experiment/running/loaded-problem.ts";
import { Workbench } from "../../experiment/running/workbench.ts";
import type { exportAs } from "../../experiment/scripts/export.ts";
import type { Watch } from "../../experiment/time-left/watch.ts";
import { quote } from "../../matrix-files/text.ts";
import { interpreter, type Script } from "../../numerics/core/code/script.ts";
import { replay } from "../../numerics/core/driver/replay.ts";
import type { Spec } from "../../numerics/core/parameters.ts";
import { InputError } from "../../numerics/errors.ts";
import type { Backend } from "../../numerics/linalg/kernels/kernels.ts";
import type { Values } from "../../numerics/linalg/values.ts";
import { evaluatePolynomial } from "../../numerics/polynomials/polynomial.ts";
import type { Task } from "../../numerics/task.ts";
import type { Source } from "../inputs.ts";
import type { Evaluate, Subject } from "../sampling.ts";

export interface Host extends Required<Pick<MatrixFiles, "readers">> {
  readonly bytesOf: (blob: Blob) => Uint8Array;
  readonly exporter: () => Task<{ exportAs: typeof exportAs }>;
}

interface Use {
  readonly setting?: Setting;
  readonly bench?: Workbench;
  readonly onProgress?: (fraction: number) => void;
  readonly watch?: Watch;
}

export interface Desk extends Host {
  readonly backend: Backend;
  readonly catalogue: Catalogue;
  readonly solvers: Catalogue["solvers"];
  /** Lends the system of a source, which stays loaded for the next job. */
  readonly on: <T>(source: Source, action: (loaded: LoadedProblem, vectors: Vectors) => Task<T>, use?: Use) => Task<T>;
  readonly evaluate: Evaluate;
}

export function createDesk(backend: Backend, host: Host, catalogue = CATALOGUE): Desk {
  const [{ bytesOf, readers }, { solvers }] = [host, catalogue];
  const workbench = new Workbench();

  function on<T>(
    source: Source,
    action: (loaded: LoadedProblem, vectors: Vectors) => Task<T>,
    { setting = source, bench = workbench, onProgress, watch }: Use = {},
  ): Task<T> {
    function read(path: string): Uint8Array {
      if (!Object.hasOwn(source.files, path)) throw new InputError(`The file ${quote(path)} is not in this browser.`);
      return bytesOf(source.files[path].blob);
    }
    const stamps = Object.fromEntries(Object.entries(source.files).map(([path, { stamp }]) => [path, stamp]));
    const files: MatrixFiles = { read, onProgress, readers };
    return bench.use(setting, { backend, catalogue, files }, stamps, action, watch);
  }

  function evaluate(subject: Subject, points: Values): Task<Values> {
    if ("polynomial" in subject) return evaluatePolynomial(backend, subject.polynomial, points);
    if ("recording" in subject) return replay(backend, solvers, subject.recording, subject.step, points);
    const { source, run, residuals, step } = subject;
    return on(source, ({ system }, { b, x0 }) =>
      system.with(run.preconditioner, function* (preconditioned) {
        const first = { script: run.solver as Spec & Script, b, x0, residuals: residuals.slice(0, step + 1) };
        return yield* (yield* interpreter()).secondRun(first, preconditioned, points);
      }),
    );
  }

  return { ...host, backend, catalogue, solvers, on, evaluate };
}
