import { head, highWord, horner, withHighWord } from "./bits.ts";
import { reduce, type Reduced } from "./quadrant.ts";

// Polynomials in x² or x⁴ that fit what is left of each function after its first terms.
const SINE = [
  0.00833333333332249, -1.984126982985795e-4, 2.7557313707070068e-6, -2.5050760253406863e-8, 1.58969099521155e-10,
];
const COSINE = [
  0.0416666666666666, -0.001388888888887411, 2.480158728947673e-5, -2.7557314351390663e-7, 2.087572321298175e-9,
  -1.1359647557788195e-11,
];
const TANGENT_ODD = [
  0.13333333333320124, 0.021869488294859542, 0.0035920791075913124, 5.880412408202641e-4, 7.817944429395571e-5,
  -1.8558637485527546e-5,
];
const TANGENT_EVEN = [
  0.05396825397622605, 0.0088632398235993, 0.0014562094543252903, 2.464631348184699e-4, 7.140724913826082e-5,
  2.590730518636337e-5,
];
const ARCTANGENT_EVEN = [
  0.3333333333333293, 0.14285714272503466, 0.09090887133436507, 0.06661073137387531, 0.049768779946159324,
  0.016285820115365782,
];
const ARCTANGENT_ODD = [
  -0.19999999999876483, -0.11111110405462356, -0.0769187620504483, -0.058335701337905735, -0.036531572744216916,
];
const ARCSINE_ABOVE = [
  0.16666666666666666, -0.3255658186224009, 0.20121253213486293, -0.04005553450067941, 7.915349942898145e-4,
  3.479331075960212e-5,
];
const ARCSINE_BELOW = [1, -2.403394911734414, 2.0209457602335057, -0.6882839716054533, 0.07703815055590194];

/** What `Math.PI / 2` lacks of π/2. */
const HALF_PI_LOW = 6.123233995736766e-17;

export function sin(x: number): number {
  if (!Number.isFinite(x)) return NaN;
  return Math.sign(x) * turnedSine(reduce(Math.abs(x)), 0);
}

export function cos(x: number): number {
  return Number.isFinite(x) ? turnedSine(reduce(Math.abs(x)), 1) : NaN;
}

/** The sine of an angle plus `more` · π/2. */
function turnedSine({ turns, high, low }: Reduced, more: number): number {
  const value = (turns + more) & 1 ? smallCosine(high, low) : smallSine(high, low);
  return (turns + more) & 2 ? -value : value;
}

function smallSine(x: number, low: number): number {
  const z = x * x;
  const third = -0.16666666666666632;
  const cube = z * x;
  const rest = horner(z, SINE);
  return low === 0 ? x + cube * (third + z * rest) : x - (z * (0.5 * low - cube * rest) - low - cube * third);
}

function smallCosine(x: number, low: number): number {
  const z = x * x;
  const word = highWord(x);
  // A part of x²/2 that can be taken from 1 exactly.
  const part = word < 0x3fd33333 ? 0 : word > 0x3fe90000 ? 0.28125 : withHighWord(0, word - 0x200000);
  return 1 - part - (0.5 * z - part - (z * (z * horner(z, COSINE)) - x * low));
}

export function tan(angle: number): number {
  if (!Number.isFinite(angle)) return NaN;
  const { turns, high, low } = reduce(Math.abs(angle));
  // Near ±π/4 the series is taken at the distance from there.
  const [isSteep, side] = [highWord(high) >= 0x3fe59428, Math.sign(high)];
  const x = isSteep ? Math.PI / 4 - side * high + (HALF_PI_LOW / 2 - side * low) : high;
  const y = isSteep ? 0 : low;
  const z = x * x;
  const series = horner(z * z, TANGENT_ODD) + z * horner(z * z, TANGENT_EVEN);
  const rest = y + z * (z * x * series + y) + 0.3333333333333341 * (z * x);
  const [sum, one, sign] = [x + rest, turns & 1 ? -1 : 1, Math.sign(angle)];
  if (isSteep) return sign * side * (one - 2 * (x - ((sum * sum) / (sum + one) - rest)));
  if (one === 1) return sign * sum;
  // −1/(x + rest), with a step of Newton's method.
  const inverse = head(-1 / sum);
  return sign * (inverse + (-1 / sum) * (1 + inverse * head(sum) + inverse * (rest - (head(sum) - x))));
}

/** Below each bound, atan x = atan c + atan((x − c)/(1 + cx)), with atan c in two parts. */
const CENTRES = [
  { below: 7 / 16, c: 0, high: 0, low: 0 },
  { below: 11 / 16, c: 0.5, high: 0.4636476090008061, low: 2.2698777452961687e-17 },
  { below: 19 / 16, c: 1, high: Math.PI / 4, low: HALF_PI_LOW / 2 },
  { below: 39 / 16, c: 1.5, high: 0.982793723247329, low: 1.3903311031230998e-17 },
];

export function atan(x: number): number {
  const size = Math.abs(x);
  const centre = CENTRES.find(({ below }) => size < below);
  const { high, low } = centre ?? { high: Math.PI / 2, low: HALF_PI_LOW };
  const t = centre ? (size - centre.c) / (1 + centre.c * size) : -1 / size;
  const z = t * t;
  const series = z * horner(z * z, ARCTANGENT_EVEN) + z * z * horner(z * z, ARCTANGENT_ODD);
  return Math.sign(x) * (high - (t * series - low - t));
}

/** From asin s = s + s·R(s²), at s = x near 0 and at s = √((1 − |x|)/2) near ±1. */
export function acos(x: number): number {
  if (x === 1) return 0;
  const isSmall = Math.abs(x) < 0.5;
  const z = isSmall ? x * x : (1 - Math.abs(x)) * 0.5;
  const ratio = (z * horner(z, ARCSINE_ABOVE)) / horner(z, ARCSINE_BELOW);
  if (isSmall) return Math.PI / 2 - (x - (HALF_PI_LOW - x * ratio));
  const s = Math.sqrt(z);
  if (x < 0) return Math.PI - 2 * (s + (ratio * s - HALF_PI_LOW));
  return 2 * (head(s) + (ratio * s + (z - head(s) * head(s)) / (s + head(s))));
}
