import { Registry } from "../../numerics/core/registry.ts";
import type { SolverDescriptor } from "../../numerics/core/solver.ts";
import { blockGmres } from "../../numerics/solvers/arnoldi/block-gmres.ts";
import { blockLgmres } from "../../numerics/solvers/arnoldi/block-lgmres.ts";
import { deflatedGmres } from "../../numerics/solvers/arnoldi/deflated-gmres.ts";
import { fgmres } from "../../numerics/solvers/arnoldi/fgmres.ts";
import { fom } from "../../numerics/solvers/arnoldi/fom.ts";
import { gmres } from "../../numerics/solvers/arnoldi/gmres.ts";
import { lgmres } from "../../numerics/solvers/arnoldi/lgmres.ts";
import { polynomialFilter } from "../../numerics/solvers/filters/polynomial-filter.ts";
import { direct, truncatedSvd } from "../../numerics/solvers/filters/spectral.ts";
import { tikhonov } from "../../numerics/solvers/filters/tikhonov.ts";
import { bdf2 } from "../../numerics/solvers/in-time/bdf2.ts";
import { pseudoTime } from "../../numerics/solvers/in-time/pseudo-time.ts";
import { rungeKutta } from "../../numerics/solvers/in-time/runge-kutta.ts";
import { cgls } from "../../numerics/solvers/least-squares/cgls.ts";
import { fastGradient } from "../../numerics/solvers/minimisation/fast-gradient.ts";
import { gradient } from "../../numerics/solvers/minimisation/gradient.ts";
import { bicg } from "../../numerics/solvers/nonsymmetric/bicg.ts";
import { bicgstabRegrouped } from "../../numerics/solvers/nonsymmetric/bicgstab-regrouped.ts";
import { bicgstab } from "../../numerics/solvers/nonsymmetric/bicgstab.ts";
import { cgs } from "../../numerics/solvers/nonsymmetric/cgs.ts";
import { gcg } from "../../numerics/solvers/nonsymmetric/gcg.ts";
import { minimumResidual } from "../../numerics/solvers/nonsymmetric/minimum-residual.ts";
import { cgne, cgnr } from "../../numerics/solvers/nonsymmetric/normal-equations.ts";
import { twoSidedLanczos } from "../../numerics/solvers/nonsymmetric/two-sided-lanczos.ts";
import { chebyshevIteration } from "../../numerics/solvers/stationary/chebyshev-iteration.ts";
import { cyclicReductionSolver } from "../../numerics/solvers/stationary/cyclic-reduction-solver.ts";
import { ellipseIteration } from "../../numerics/solvers/stationary/ellipse-iteration.ts";
import { fixedPoint } from "../../numerics/solvers/stationary/fixed-point.ts";
import { richardson } from "../../numerics/solvers/stationary/richardson.ts";
import { rpm } from "../../numerics/solvers/stationary/rpm.ts";
import { gaussSeidel, jacobiIteration, sorIteration } from "../../numerics/solvers/stationary/splittings.ts";
import { cgOneReduction } from "../../numerics/solvers/symmetric/cg-one-reduction.ts";
import { cgTransformed } from "../../numerics/solvers/symmetric/cg-transformed.ts";
import { cg } from "../../numerics/solvers/symmetric/cg.ts";
import { crStabilised } from "../../numerics/solvers/symmetric/cr-stabilised.ts";
import { cr } from "../../numerics/solvers/symmetric/cr.ts";
import { fcg } from "../../numerics/solvers/symmetric/fcg.ts";
import { minres } from "../../numerics/solvers/symmetric/minres.ts";
import { odStable } from "../../numerics/solvers/symmetric/od-stable.ts";
import { od } from "../../numerics/solvers/symmetric/od.ts";
import { steepestDescent } from "../../numerics/solvers/symmetric/steepest-descent.ts";
import { lsqr } from "../../numerics/solvers/least-squares/lsqr.ts";
import { qmr } from "../../numerics/solvers/nonsymmetric/qmr.ts";
import { ownSolver } from "../../numerics/solvers/own.ts";

export const solvers = new Registry<SolverDescriptor>("solver", [
  cg,
  minres,
  steepestDescent,
  cr,
  crStabilised,
  od,
  odStable,
  cgTransformed,
  cgOneReduction,
  gmres,
  fom,
  lgmres,
  blockLgmres,
  blockGmres,
  deflatedGmres,
  bicgstab,
  bicg,
  qmr,
  cgs,
  twoSidedLanczos,
  cgnr,
  cgne,
  minimumResidual,
  gcg,
  chebyshevIteration,
  ellipseIteration,
  richardson,
  jacobiIteration,
  gaussSeidel,
  sorIteration,
  rpm,
  fixedPoint,
  fcg,
  fgmres,
  bicgstabRegrouped,
  cyclicReductionSolver,
  polynomialFilter,
  tikhonov,
  truncatedSvd,
  direct,
  cgls,
  lsqr,
  gradient,
  fastGradient,
  bdf2,
  pseudoTime,
  rungeKutta,
  ownSolver,
]);
