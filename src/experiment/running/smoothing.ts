// What a smoother meets on one level of a cycle, and what it does to the rough modes there.
import { isMultilevel, type Level } from "../../numerics/core/levels.ts";
import type { Spec } from "../../numerics/core/parameters.ts";
import { topOf } from "../../numerics/core/spectra/top.ts";
import type { Preconditioned, System } from "../../numerics/core/system.ts";
import { Refusal } from "../../numerics/errors.ts";
import type { Task } from "../../numerics/task.ts";
import { localSmoothingFactor, sineModesOf } from "../../numerics/theory/smoothing.ts";
import { thin, type Thinned } from "../../numerics/theory/thinning.ts";
import { summariseSpectrum, type SpectrumSummary } from "./spectra.ts";

export interface OnLevel {
  readonly preconditioner: Spec;
  /** From 0, the finest. */
  readonly level: number;
}

/** The eigenvalues of M⁻¹A on a level, for the M that its smoother is a polynomial on. */
export interface LevelSpectrum {
  readonly spectrum: SpectrumSummary;
  /** What shares are shares of. */
  readonly top: number;
  /** Only where the next level is a coarser grid, and the eigenvectors are sines. */
  readonly modes?: Readonly<Record<"rough" | "smooth", Thinned>>;
}

function withLevel<T>(system: System, on: OnLevel, action: (level: Level, isGrid: boolean) => Task<T>): Task<T> {
  return system.with(on.preconditioner, ({ plan }) => {
    const level = isMultilevel(plan) ? plan.levels[on.level] : undefined;
    if (!level) throw new Refusal(`This run has no level ${on.level + 1}.`);
    return action(level, isMultilevel(plan) && plan.coarsening === "geometric");
  });
}

export function levelSpectrum(
  system: System,
  on: OnLevel,
  base: Spec | undefined,
  onEstimate?: (estimate: LevelSpectrum) => void,
): Task<LevelSpectrum> {
  function* examine(preconditioned: Preconditioned, isGrid: boolean): Task<LevelSpectrum> {
    const top = yield* topOf(preconditioned);
    const sines = isGrid ? yield* sineModesOf(preconditioned) : undefined;
    if (!sines) {
      const none = { re: new Float64Array(preconditioned.system.matrix.rows) };
      const spectrum = yield* summariseSpectrum(preconditioned, none, (each) => onEstimate?.({ spectrum: each, top }));
      return { spectrum, top };
    }
    const spectrum = { source: "closed-form", isNormal: true, ...(yield* thin(sines.all)) } as const;
    return { spectrum, top, modes: { rough: yield* thin(sines.rough), smooth: yield* thin(sines.smooth) } };
  }
  return withLevel(system, on, (level, isGrid) => level.system.with(base, (each) => examine(each, isGrid)));
}

/** The smoothing factor by local Fourier analysis. Null where that says nothing. */
export function smoothingOnLevel(system: System, on: OnLevel): Task<number | null> {
  return withLevel(system, on, function* ({ smoother }, isGrid) {
    return (isGrid && smoother ? yield* localSmoothingFactor(smoother) : undefined) ?? null;
  });
}
