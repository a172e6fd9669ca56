import type { PanelId } from "../../experiment/schema/view.ts";
import { convergence } from "./convergence.ts";
import { eigenvectors } from "./eigenvectors.ts";
import type { PanelDescriptor } from "./panel.ts";
import { pattern } from "./pattern.ts";
import { polynomial } from "./polynomial/polynomial.ts";
import { solution } from "./solution.ts";
import { spectrum } from "./spectrum/spectrum.ts";
import { sweep } from "./sweep/sweep.ts";

export const PANELS: Record<PanelId, PanelDescriptor> = {
  convergence,
  polynomial,
  spectrum,
  solution,
  eigenvectors,
  sweep,
  pattern,
};
