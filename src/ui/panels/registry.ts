import type { PanelId } from "../../experiment/schema/view.ts";
import { basis } from "./basis.ts";
import { convergence } from "./convergence/convergence.ts";
import { cycle } from "./cycle/cycle.ts";
import { filter } from "./deblurring/filter.ts";
import { restorations } from "./deblurring/restorations.ts";
import { eigenvectors } from "./eigenvectors.ts";
import { factor } from "./factor/factor.ts";
import { iterationMatrixPanel } from "./iteration-matrix.ts";
import type { PanelDescriptor } from "./panel.ts";
import { path } from "./path.ts";
import { pattern } from "./pattern.ts";
import { polynomial } from "./polynomial/polynomial.ts";
import { rationalFit } from "./rational-fit.ts";
import { ritz } from "./ritz.ts";
import { scaling } from "./scaling/scaling.ts";
import { solution } from "./solution.ts";
import { spectrum } from "./spectrum/spectrum.ts";
import { sweep } from "./sweep/sweep.ts";
import { trace } from "./trace.ts";

export const PANELS: Record<PanelId, PanelDescriptor> = {
  convergence,
  polynomial,
  spectrum,
  solution,
  eigenvectors,
  sweep,
  scaling,
  cycle,
  ritz,
  basis,
  "iteration-matrix": iterationMatrixPanel,
  path,
  pattern,
  trace,
  restorations,
  filter,
  factor,
  "rational-fit": rationalFit,
};
