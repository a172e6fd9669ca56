import { hypot } from "../../elementary/powers.ts";
import { cos, sin } from "../../elementary/trigonometry.ts";
import { complex, type Complex } from "../../linalg/complex.ts";
import { largestEigenvalue, type SymmetricMap } from "../../linalg/dense/largest-eigenvalue.ts";
import { denseZeros, type Dense } from "../../linalg/dense/matrix.ts";
import { valuesOf, type Values } from "../../linalg/values.ts";
import type { Task } from "../../task.ts";
import { galerkinEdgesOf, type GalerkinEdges } from "./galerkin-edges.ts";
import type { Projection } from "./projection.ts";
import { ShiftedTriangle } from "./shifted-triangle.ts";

/** (c̄H + cHᴴ)/2. For |c| = 1, its largest eigenvalue says how far the field of values reaches in the direction c. */
function hermitianPart({ size: n, re, im }: Dense, c: Complex): Dense {
  const S = denseZeros(n, im !== undefined || c.im !== 0);
  for (let i = 0; i < n; i++) {
    for (let j = 0, at = i * n, mirror = i; j < n; j++, at++, mirror += n) {
      S.re[at] = (c.re * (re[at] + re[mirror]) + (im ? c.im * (im[at] + im[mirror]) : 0)) / 2;
      if (S.im) S.im[at] = ((im ? c.re * (im[at] - im[mirror]) : 0) - c.im * (re[at] - re[mirror])) / 2;
    }
  }
  return S;
}

/** out = Sx, or Sᴴx. x holds n real parts, and after them any imaginary ones. */
function multiply({ size: n, re, im }: Dense, x: Float64Array, out: Float64Array, isAdjoint = false): void {
  function add(entries: Float64Array, factor: number, from: number, to: number): void {
    for (let i = 0; i < n; i++) {
      if (isAdjoint) {
        const scaled = factor * x[from + i];
        for (let j = 0; j < n; j++) out[to + j] += entries[i * n + j] * scaled;
        continue;
      }
      let sum = 0;
      for (let j = 0; j < n; j++) sum += entries[i * n + j] * x[from + j];
      out[to + i] += factor * sum;
    }
  }
  out.fill(0);
  for (let part = 0; part < x.length; part += n) {
    add(re, 1, part, part);
    if (im) add(im, part > 0 === isAdjoint ? 1 : -1, part, n - part);
  }
}

function mapOf(S: Dense, apply: SymmetricMap["apply"] = (x, out) => multiply(S, x, out)): SymmetricMap {
  const length = S.im ? 2 * S.size : S.size;
  return { length, flops: 2 * length ** 2, apply };
}

/** What Starke's and Elman's bounds need to know of a matrix K. One that lies to the left of zero counts as −K. */
export interface Edges {
  /** τ and τ̃: the left edges of the fields of values of K and of K⁻¹. */
  readonly tau: number;
  /** Only if τ > 0, since it serves no bound otherwise. */
  readonly tauInverse?: number;
  readonly norm: number;
  /** For a Galerkin method, if the Hermitian part of K is definite. */
  readonly galerkin?: GalerkinEdges;
}

const EDGE_TOLERANCE = 1e-5;
/** An edge this near zero, against ‖K‖, is rounding. */
const TOUCHING = 1e-13;

function signOf({ H }: Projection): number {
  return H.re.reduce((trace, entry, at) => (at % (H.size + 1) === 0 ? trace + entry : trace), 0) < 0 ? -1 : 1;
}

/** τ = λ_min(sym H), and τ̃ is the least λ with sym(H) y = λ H̃ᴴH̃ y. From part of a basis, both come out too large. */
export function* edgesOf(projection: Projection, sign = signOf(projection)): Task<Edges> {
  const { H, below, unit } = projection;
  const n = H.size;
  const negated = hermitianPart(H, complex(-sign));
  const tau = -(yield* largestEigenvalue(mapOf(negated), EDGE_TOLERANCE));

  const product = new Float64Array(H.im ? 2 * n : n);
  const gram = mapOf(H, (x, out) => {
    multiply(H, x, product);
    multiply(H, product, out, true);
    for (let last = n - 1; last < x.length; last += n) out[last] += below * below * x[last];
  });
  const norm = Math.sqrt(yield* largestEigenvalue(gram, EDGE_TOLERANCE));
  if (!(tau > TOUCHING * norm)) return { tau: unit * Math.min(0, tau), norm: unit * norm };

  const [R, y] = [new ShiftedTriangle(projection), new Float64Array(2 * n)];
  R.factor(0, 0);
  const z = new Float64Array(2 * n);
  // R⁻ᴴ sym(H) R⁻¹. For a real H the imaginary parts stay zero.
  const inverse = mapOf(H, (x, out) => {
    y.set(x);
    R.solve(y);
    multiply(negated, y.subarray(0, x.length), z.subarray(0, x.length));
    R.solveAdjoint(z);
    out.set(z.subarray(0, x.length));
  });
  const tauInverse = -(yield* largestEigenvalue(inverse, EDGE_TOLERANCE));
  return { tau: unit * tau, tauInverse: Math.max(0, tauInverse) / unit, norm: unit * norm };
}

/** From a complete basis. */
export function* wholeEdgesOf(projection: Projection, isGalerkin: boolean): Task<Edges> {
  const galerkin = isGalerkin && (yield* galerkinEdgesOf(projection, signOf(projection), true));
  return { ...(yield* edgesOf(projection)), ...(galerkin && { galerkin }) };
}

/** The least estimates over the cycles of a run, the last and shorter one included. */
export function* edgesOverCycles(cycles: readonly Projection[], isGalerkin: boolean): Task<Edges> {
  const [all, forGalerkin, sign] = [[] as Edges[], [] as GalerkinEdges[], signOf(cycles[0])];
  for (const cycle of cycles) {
    all.push(yield* edgesOf(cycle, sign));
    const found = isGalerkin && (yield* galerkinEdgesOf(cycle, sign, false));
    if (found) forGalerkin.push(found);
  }
  const least = all.reduce((p, q) => ({
    tau: Math.min(p.tau, q.tau),
    tauInverse: p.tauInverse && q.tauInverse && Math.min(p.tauInverse, q.tauInverse),
    norm: Math.max(p.norm, q.norm),
  }));
  if (forGalerkin.length === 0 || !(least.tau > 0)) return least;
  const galerkin = forGalerkin.reduce((p, q) => ({
    tau: Math.min(p.tau, q.tau),
    tauInverse: Math.min(p.tauInverse, q.tauInverse),
    skew: Math.max(p.skew, q.skew),
  }));
  return { ...least, galerkin };
}

/** A line that touches the field of values: its outward normal has this angle, and it lies this far along it. */
interface Tangent {
  readonly angle: number;
  readonly reach: number;
}

function crossing(p: Tangent, q: Tangent): Complex {
  const sine = sin(q.angle - p.angle);
  return complex(
    (p.reach * sin(q.angle) - q.reach * sin(p.angle)) / sine,
    (q.reach * cos(p.angle) - p.reach * cos(q.angle)) / sine,
  );
}

/** The outline is done once no corner can stand off the set by more than this share of its size. */
const OUTLINE_TOLERANCE = 1e-3;
const MOST_TANGENTS = 200;

/**
 * The corners of a polygon of tangents around the field of values, by Johnson's method. It begins as the enclosing
 * rectangle, which is all that `isBox` asks for. Then each new tangent cuts off the corner that may stand out most.
 */
export function* outlineOf({ H, unit }: Projection, isBox: boolean, report?: (corners: Values) => void): Task<Values> {
  const reaches = new Map<number, number>();
  // Angles are binary fractions of a turn, so that the mirror image of one, which a real H shares, is found exactly.
  function* tangentAt(turn: number): Task<Tangent> {
    const [key, angle] = [H.im ? turn % 1 : Math.min(turn, 1 - turn), 2 * Math.PI * turn];
    if (!reaches.has(key)) {
      const direction = complex(cos(angle), key % 0.5 === 0 ? 0 : sin(angle));
      reaches.set(key, yield* largestEigenvalue(mapOf(hermitianPart(H, direction)), 1e-4, 1e-6));
      yield;
    }
    return { angle, reach: reaches.get(key)! };
  }
  const turns = [0, 0.25, 0.5, 0.75, 1];
  const tangents: Tangent[] = [];
  for (const turn of turns) tangents.push(yield* tangentAt(turn));
  const size = Math.max(tangents[0].reach + tangents[2].reach, tangents[1].reach + tangents[3].reach, 1e-3);
  for (;;) {
    const corners = tangents.slice(1).map((tangent, i) => crossing(tangents[i], tangent));
    const outline = valuesOf(corners.map(({ re, im }) => complex(unit * re, unit * im)));
    const side = (i: number): number => {
      const [p, q] = [corners.at(i - 1)!, corners[i % corners.length]];
      return hypot(p.re - q.re, p.im - q.im);
    };
    const excess = corners.map((_, i) => Math.min(side(i), side(i + 1)) * 2 * Math.PI * (turns[i + 1] - turns[i]));
    const worst = excess.indexOf(Math.max(...excess));
    if (isBox || !(excess[worst] > 4 * OUTLINE_TOLERANCE * size) || turns.length > MOST_TANGENTS) return outline;
    report?.(outline);
    turns.splice(worst + 1, 0, (turns[worst] + turns[worst + 1]) / 2);
    tangents.splice(worst + 1, 0, yield* tangentAt(turns[worst + 1]));
  }
}
