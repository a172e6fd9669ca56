// What the panels that count work have in common.
import { costsIn, DEFAULT_BLOCK_PRICE, DEFAULT_PRICE, uncountedWords } from "../../experiment/costs.ts";
import type { Experiment } from "../../experiment/experiment.ts";
import { formatNumber } from "../../numerics/format.ts";
import type { RunScene } from "../live/run-scene.ts";
import type { Scene } from "../live/scene.ts";
import { viewAmount, type Amount } from "./options.ts";
import type { BuiltScene } from "./panel.ts";

export function priceOf({ view }: Experiment): Amount {
  const range = { min: 0, slider: [0, 1000], logarithmic: true } as const;
  return viewAmount("Reduction price", "price", view.price ?? DEFAULT_PRICE, range);
}

export function blockPriceOf({ view }: Experiment): Amount {
  const range = { min: 0, max: 1, slider: [0, 1] } as const;
  return viewAmount("Further vector", "blockPrice", view.blockPrice ?? DEFAULT_BLOCK_PRICE, range);
}

/** The second only if some run multiplies blocks of vectors. */
export function pricesOf({ experiment, runs }: Scene): Amount[] {
  const hasBlocks = runs.some(({ history }) => history && history.work.passes.at(-1)! < history.work.matvecs.at(-1)!);
  return hasBlocks ? [priceOf(experiment), blockPriceOf(experiment)] : [priceOf(experiment)];
}

/** What the modelled cost is made of, for an axis. */
export function costFormula(scene: Scene): string {
  const [price, blockPrice] = pricesOf(scene).map(({ value }) => formatNumber(value));
  return `${blockPrice ? `passes + ${blockPrice} × further vectors` : "products"} + ${price} × reductions`;
}

/** What the flops of these runs' set-ups leave out, if anything. */
export function uncountedIn(runs: readonly RunScene[]): string | undefined {
  return uncountedWords(
    runs.map(({ index, design }) => ({ whose: `run ${index + 1}'s`, uncounted: design?.uncounted })),
  );
}

/** The costs for a menu, with their names. One that only a few methods have is listed once a run has spent some. */
export function offeredCosts({ problem, runs, catalogue }: BuiltScene, chosen: string): Record<string, string> {
  const idle: readonly string[] = catalogue.counters
    .map(({ id }) => id)
    .filter((cost) => cost !== chosen && !runs.some(({ history }) => history?.work[cost].at(-1)));
  const offered = Object.entries(costsIn(catalogue, problem.kind)).filter(([cost]) => !idle.includes(cost));
  return Object.fromEntries(offered.map(([cost, { name }]) => [cost, name]));
}
