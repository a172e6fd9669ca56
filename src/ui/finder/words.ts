// What the page says of a search for a solver.
import type { RunSpec } from "../../experiment/experiment.ts";
import type { Price, Rival } from "../../experiment/recipe/cheaper.ts";
import type { Report } from "../../experiment/recipe/report.ts";
import { lookUp } from "../../experiment/run-spec.ts";
import { stageInWords } from "../../experiment/time-left/estimate.ts";
import { formatCount, formatNumber, plural } from "../../numerics/format.ts";

export const labelOf = (run: RunSpec): string => lookUp(run).fullLabel;

export function progressOf({ trying }: Report): string {
  if (!trying) return "Finding a solver…";
  const { part, stage, step } = trying.place ?? {};
  const where = stage ? `: ${stageInWords(stage)}` : step ? `: step ${formatCount(step)}` : "";
  return `Finding a solver. ${part ? `Try ${part.number} of ${part.count} is ` : ""}${labelOf(trying.run)}${where}`;
}

export function priceInWords({ measure, share }: Price): string {
  return `${formatNumber(100 * share, 2)}% of the ${measure}, set-up included`;
}

export function fateOf({ outcome, price }: Rival): string {
  if (!outcome) return "Given up, since it was costing more.";
  if (!price) return outcome.status === "refused" ? "It could not be set up." : "It did not converge.";
  const doubt = outcome.warnings.length > 0 ? " Its small residual does not vouch for x." : "";
  return `${plural(outcome.steps, "step")}, and ${priceInWords(price)}.${doubt}`;
}
