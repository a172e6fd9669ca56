import type { ProblemDescriptor, VectorDescriptor } from "../../numerics/core/problem-descriptor.ts";
import { Registry } from "../../numerics/core/registry.ts";
import { anisotropic } from "../../numerics/problems/anisotropic.ts";
import { bratu } from "../../numerics/problems/bratu.ts";
import { clusters } from "../../numerics/problems/clusters.ts";
import { convectionDiffusion } from "../../numerics/problems/convection-diffusion.ts";
import { diagonal } from "../../numerics/problems/diagonal.ts";
import { eddyCurrent } from "../../numerics/problems/eddy-current/eddy-current.ts";
import { companion } from "../../numerics/problems/examples/companion.ts";
import { stokes } from "../../numerics/problems/stokes.ts";
import { anyCurve } from "../../numerics/problems/examples/any-curve.ts";
import { gallery } from "../../numerics/problems/examples/gallery.ts";
import { ring } from "../../numerics/problems/examples/ring.ts";
import { spectrum } from "../../numerics/problems/examples/spectrum.ts";
import { toeplitz } from "../../numerics/problems/examples/toeplitz.ts";
import { cornerLoad, finiteElements } from "../../numerics/problems/finite-elements.ts";
import { elasticity } from "../../numerics/problems/hard/elasticity.ts";
import { jump } from "../../numerics/problems/hard/jump.ts";
import { plant } from "../../numerics/problems/hard/plant.ts";
import { nineRegions } from "../../numerics/problems/hard/nine-regions.ts";
import { plate } from "../../numerics/problems/hard/plate.ts";
import { weightedGrid } from "../../numerics/problems/hard/weighted-grid.ts";
import { helmholtz } from "../../numerics/problems/helmholtz.ts";
import { airfoil } from "../../numerics/problems/airfoil/airfoil.ts";
import { burgers } from "../../numerics/problems/in-time/burgers.ts";
import { heat } from "../../numerics/problems/in-time/heat.ts";
import { levelling } from "../../numerics/problems/least-squares/levelling.ts";
import { matrix } from "../../numerics/problems/matrix.ts";
import { huber } from "../../numerics/problems/minimisation/huber.ts";
import { logistic } from "../../numerics/problems/minimisation/logistic.ts";
import { quadratic } from "../../numerics/problems/minimisation/quadratic.ts";
import { ownProblem } from "../../numerics/problems/own.ts";
import { poisson } from "../../numerics/problems/poisson.ts";
import { reduced } from "../../numerics/problems/reduced.ts";
import { variableDiffusion } from "../../numerics/problems/variable-diffusion.ts";
import {
  firstUnit,
  golden,
  ones,
  point,
  random,
  rootDiagonal,
  smoothLoad,
  solutionOnes,
  solutionSmooth,
  squares,
  typed,
  zero,
} from "../../numerics/problems/vectors.ts";
import { blurOrPhoto, fileProblem, fileVector, regression, supplied } from "../file-sources.ts";

export const problems = new Registry<ProblemDescriptor>("problem", [
  poisson,
  helmholtz,
  convectionDiffusion,
  stokes,
  fileProblem,
  matrix,
  ownProblem,
  regression,
  diagonal,
  clusters,
  anisotropic,
  variableDiffusion,
  jump,
  nineRegions,
  elasticity,
  weightedGrid,
  plate,
  plant,
  reduced,
  finiteElements,
  eddyCurrent,
  spectrum,
  gallery,
  anyCurve,
  toeplitz,
  companion,
  ring,
  blurOrPhoto,
  levelling,
  quadratic,
  huber,
  logistic,
  bratu,
  heat,
  burgers,
  airfoil,
]);

export const rightHandSides = new Registry<VectorDescriptor>("right-hand side", [
  random,
  solutionOnes,
  ones,
  point,
  zero,
  golden,
  firstUnit,
  squares,
  solutionSmooth,
  smoothLoad,
  cornerLoad,
  rootDiagonal,
  typed,
  fileVector,
  supplied,
]);
