import { Registry } from "../../numerics/core/registry.ts";
import { afterSweeps } from "../../numerics/theory/bounds/after-sweeps.ts";
import { stepEstimates } from "../../numerics/theory/bounds/axelsson-lindskog.ts";
import type { BoundDescriptor } from "../../numerics/theory/bounds/bound.ts";
import { deflatedRate } from "../../numerics/theory/bounds/deflated-rate.ts";
import { errorLaw } from "../../numerics/theory/bounds/error-law.ts";
import { elmanBound, starkeBound, starkeForecast } from "../../numerics/theory/bounds/field-of-values.ts";
import { flexibleBounds } from "../../numerics/theory/bounds/flexible.ts";
import { galerkinBounds } from "../../numerics/theory/bounds/galerkin.ts";
import { geometricMean } from "../../numerics/theory/bounds/geometric-mean.ts";
import { gradientRates } from "../../numerics/theory/bounds/gradient-rates.ts";
import { fewNegatives, indefiniteKappa } from "../../numerics/theory/bounds/indefinite.ts";
import { descentBound, kappaOfInterval, kappaOfSpectrum, sharpKappa } from "../../numerics/theory/bounds/kappa.ts";
import { ownPolynomialBound } from "../../numerics/theory/bounds/own-polynomial.ts";
import { rationalBounds } from "../../numerics/theory/bounds/rational.ts";
import { byHandBound, largeOutliers, ritzBound } from "../../numerics/theory/bounds/superlinear.ts";

export const bounds = new Registry<BoundDescriptor>("bound", [
  kappaOfSpectrum,
  kappaOfInterval,
  sharpKappa,
  descentBound,
  largeOutliers,
  ritzBound,
  byHandBound,
  indefiniteKappa,
  fewNegatives,
  ...rationalBounds,
  errorLaw,
  afterSweeps,
  ownPolynomialBound,
  deflatedRate,
  ...flexibleBounds,
  geometricMean,
  starkeBound,
  elmanBound,
  starkeForecast,
  ...galerkinBounds,
  ...stepEstimates,
  ...gradientRates,
]);
