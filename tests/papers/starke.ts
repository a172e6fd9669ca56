import { exactEdges } from "../../src/experiment/running/edges.ts";
import { stepsOf, withSetting } from "../support/numerics.ts";

export const [HB, ML] = [{ id: "hierarchical-basis" }, { id: "bpx" }];
export const WINDS = [10, 50, 100];

/** The mesh width is 1/`cells`. */
export const flow = (cells, wind) => ({
  problem: { id: "finite-elements", grid: [cells - 1, cells - 1], wind },
  rhs: { id: "corner-load" },
  stop: { tolerance: 1e-4, maxIterations: 4000, criterion: "weighted-residual" },
});

export const weighted = (id, restart = 20) => ({ id, restart, side: "weighted" });

export const stepsByWind = (cells, M, solver = weighted("gmres")) =>
  WINDS.map((s) => stepsOf(flow(cells, s), solver, M));

export const exact = (cells, wind, preconditioner, isGalerkin) =>
  withSetting(flow(cells, wind), (loaded) => exactEdges(loaded, { preconditioner, side: "weighted", isGalerkin }));
