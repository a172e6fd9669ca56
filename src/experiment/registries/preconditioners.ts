import type { PreconditionerDescriptor } from "../../numerics/core/preconditioner.ts";
import { Registry } from "../../numerics/core/registry.ts";
import { inTurn } from "../../numerics/preconditioners/changing/in-turn.ts";
import { innerSolver } from "../../numerics/preconditioners/changing/inner-solver.ts";
import { krylov } from "../../numerics/preconditioners/changing/krylov.ts";
import { noise } from "../../numerics/preconditioners/changing/noise.ts";
import { roughIdentity } from "../../numerics/preconditioners/changing/rough-identity.ts";
import { schwarz } from "../../numerics/preconditioners/changing/schwarz.ts";
import { cyclicReduction } from "../../numerics/preconditioners/cyclic-reduction/cyclic-reduction.ts";
import { fastPoisson } from "../../numerics/preconditioners/fast-poisson.ts";
import { iqr } from "../../numerics/preconditioners/incomplete-qr/iqr.ts";
import { miqr } from "../../numerics/preconditioners/incomplete-qr/miqr.ts";
import { rif } from "../../numerics/preconditioners/incomplete-qr/rif.ts";
import { arms } from "../../numerics/preconditioners/incomplete/arms.ts";
import { blockJacobi } from "../../numerics/preconditioners/incomplete/block-jacobi.ts";
import { fivePointIlu } from "../../numerics/preconditioners/incomplete/five-point-ilu.ts";
import { fsai } from "../../numerics/preconditioners/incomplete/fsai.ts";
import { ic } from "../../numerics/preconditioners/incomplete/ic.ts";
import { ict } from "../../numerics/preconditioners/incomplete/ict.ts";
import { ilu } from "../../numerics/preconditioners/incomplete/ilu.ts";
import { ilut } from "../../numerics/preconditioners/incomplete/ilut.ts";
import { lineIc } from "../../numerics/preconditioners/incomplete/line-ic.ts";
import { inverse } from "../../numerics/preconditioners/inverse.ts";
import { bpx } from "../../numerics/preconditioners/multilevel/bpx.ts";
import { hierarchicalBasis } from "../../numerics/preconditioners/multilevel/hierarchical-basis.ts";
import { multigrid } from "../../numerics/preconditioners/multigrid/multigrid.ts";
import { byHand } from "../../numerics/preconditioners/polynomials/by-hand.ts";
import { chebyshev } from "../../numerics/preconditioners/polynomials/chebyshev.ts";
import { cutting } from "../../numerics/preconditioners/polynomials/cutting.ts";
import { chebyshevEllipse } from "../../numerics/preconditioners/polynomials/ellipse.ts";
import { gmresPolynomial } from "../../numerics/preconditioners/polynomials/gmres-polynomial.ts";
import { leastSquares } from "../../numerics/preconditioners/polynomials/least-squares.ts";
import { neumann } from "../../numerics/preconditioners/polynomials/neumann.ts";
import { shiftedLaplacianPolynomial } from "../../numerics/preconditioners/polynomials/shifted-laplacian-polynomial.ts";
import { symmetric } from "../../numerics/preconditioners/polynomials/symmetric.ts";
import { twoIntervals } from "../../numerics/preconditioners/polynomials/two-intervals.ts";
import { rational } from "../../numerics/preconditioners/rational/exact.ts";
import { rationalIlu } from "../../numerics/preconditioners/rational/on-ilu.ts";
import { shiftedLaplacian } from "../../numerics/preconditioners/shifted-laplacian.ts";
import { banded } from "../../numerics/preconditioners/splittings/banded.ts";
import { blockSgs } from "../../numerics/preconditioners/splittings/block-sgs.ts";
import { components } from "../../numerics/preconditioners/splittings/components.ts";
import { jacobi } from "../../numerics/preconditioners/splittings/jacobi.ts";
import { lineJacobi } from "../../numerics/preconditioners/splittings/line-jacobi.ts";
import { rpmSteps } from "../../numerics/preconditioners/splittings/rpm-steps.ts";
import { sor } from "../../numerics/preconditioners/splittings/sor.ts";
import { ssor } from "../../numerics/preconditioners/splittings/ssor.ts";
import { triangularSplitting } from "../../numerics/preconditioners/splittings/triangular-splitting.ts";
import { block } from "../../numerics/preconditioners/saddle-points/block.ts";
import { ownScript } from "../../numerics/preconditioners/own.ts";

export const preconditioners = new Registry<PreconditionerDescriptor>("preconditioner", [
  chebyshev,
  leastSquares,
  neumann,
  chebyshevEllipse,
  twoIntervals,
  gmresPolynomial,
  symmetric,
  cutting,
  byHand,
  jacobi,
  lineJacobi,
  banded,
  components,
  sor,
  ssor,
  blockSgs,
  triangularSplitting,
  ic,
  ilu,
  ict,
  ilut,
  fsai,
  arms,
  blockJacobi,
  lineIc,
  fivePointIlu,
  miqr,
  rif,
  iqr,
  fastPoisson,
  cyclicReduction,
  schwarz,
  block,
  multigrid,
  hierarchicalBasis,
  bpx,
  shiftedLaplacian,
  shiftedLaplacianPolynomial,
  rational,
  rationalIlu,
  rpmSteps,
  innerSolver,
  inTurn,
  noise,
  roughIdentity,
  krylov,
  inverse,
  ownScript,
]);
