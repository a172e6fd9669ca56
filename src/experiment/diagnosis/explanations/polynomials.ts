// What a polynomial preconditioner does to the spectrum.
import { formatAtMost, formatCount, formatNumber, plural } from "../../../numerics/format.ts";
import { extent } from "../../../numerics/linalg/values.ts";
import { isOptimal } from "../../../numerics/theory/bounds/premises.ts";
import { countExcited, howMany, largestResidual, nounOf, onExcited } from "../excited.ts";
import { chebyshevPromise, definiteKappa, minimisedName } from "./eigenvalues.ts";
import { defineFinding, type Facts, type Finding } from "./finding.ts";

/** An image this near zero has no sign. */
const NOISE = 1e-12;

/** max |R|, for a run with a polynomial. */
function largestOf({ design, spectrum, image }: Facts): number {
  const largest = design.polynomial ? largestResidual(spectrum, image) : NaN;
  return largest < Infinity ? largest : NaN;
}

const every = ({ spectrum }: Facts): string =>
  `${spectrum.isWhole ? "every" : "a sample of the"} ${nounOf(spectrum)}${spectrum.isWhole ? "" : "s"}`;

const isReal = ({ design, spectrum, image }: Facts): boolean =>
  design.polynomial !== undefined && !spectrum.values.im && !image.im;

const gap = defineFinding({
  id: "eigenvalues-mislead",
  holds(facts) {
    const [largest, { gain = 0 }] = [largestOf(facts), facts.outcome];
    return facts.isExact && gain > Math.max(2 * largest, 1e-8) && gain < Infinity && { largest, gain };
  },
  says: (facts, { largest, gain }) =>
    `|R| ≤ ${formatAtMost(largest)} on ${every(facts)}, yet R multiplies the first residual by ${formatNumber(gain, 2)}: the matrix is far from normal, so its eigenvalues do not decide.`,
});

const overshoot = defineFinding({
  id: "overshoot",
  holds: (facts) => largestOf(facts) > 1.05 && { largest: largestOf(facts) },
  says: ({ spectrum }, { largest }) =>
    `|R| reaches ${formatNumber(largest, 2)} on the ${nounOf(spectrum)}s, so there p alone would enlarge the residual.`,
});

/** The excited eigenvalues beyond the interval, on the side of zero and on the other. */
function outside(facts: Facts): Record<"near" | "far", { count: number; side: string }> | undefined {
  const [{ spectrum }, interval] = [facts, facts.design.regions.preconditioner?.interval];
  if (!interval || !isReal(facts)) return undefined;
  const [[a, b], { re }] = [interval, spectrum.values];
  const below = { count: countExcited(spectrum, re, -Infinity, a - NOISE * Math.abs(a)), side: "below a" };
  const above = { count: countExcited(spectrum, re, b + NOISE * Math.abs(b)), side: "above b" };
  return b <= 0 ? { near: above, far: below } : { near: below, far: above };
}

/** The images of the eigenvalues that are nearest to zero lie under those of all the others. */
function standApart({ spectrum, image }: Facts, count: number): boolean {
  const [images, counts] = [image.re, spectrum.counts].map((list) => onExcited(spectrum, list));
  const isNegative = onExcited(spectrum, spectrum.values.re)[0] < 0;
  let left = count;
  const first = (isNegative ? counts.toReversed() : counts).findIndex((each) => (left -= each) < 0);
  if (first <= 0) return false;
  const cut = isNegative ? counts.length - first : first;
  const [lower, upper] = [images.subarray(0, cut), images.subarray(cut)].map(extent);
  return isNegative ? upper[1] <= lower[0] : lower[1] <= upper[0];
}

export const AFTER_FAILURE: readonly Finding[] = [
  gap,
  defineFinding({
    id: "wrong-sign",
    holds(facts) {
      const { spectrum, image, outcome } = facts;
      const [low, high] = extent(spectrum.values.re);
      if (outcome.status !== "indefinite-preconditioner" || !isReal(facts) || (low < 0 && high > 0)) return false;
      const count = countExcited(spectrum, image.re, -Infinity, -NOISE);
      return count > 0 && { count };
    },
    says: ({ spectrum }, { count }) =>
      `p(λ) has the wrong sign at ${spectrum.isWhole ? "" : "about "}${plural(count, nounOf(spectrum))}.`,
  }),
  overshoot,
];

export const OF_POLYNOMIALS: readonly Finding[] = [
  gap,
  defineFinding({
    id: "gain",
    holds(facts) {
      const [largest, { gain }] = [largestOf(facts), facts.outcome];
      return gain !== undefined && gain + largest < Infinity && { largest, gain };
    },
    says: ({ spectrum }, { largest, gain }) =>
      `R multiplies the norm of the first residual by ${formatNumber(gain, 2)}. On the ${nounOf(spectrum)}s |R| reaches ${formatNumber(largest, 2)}, but the matrix is not normal, so that is no bound.`,
  }),
  defineFinding({
    id: "still-indefinite",
    holds(facts) {
      const { spectrum, image } = facts;
      const count = isReal(facts) ? countExcited(spectrum, image.re, -Infinity, -NOISE) : 0;
      if (count === 0 || countExcited(spectrum, image.re, NOISE) === 0) return false;
      const ofNegative = image.re.map((value, i) => (spectrum.values.re[i] < 0 ? value : NaN));
      const [folded, kept] = [
        countExcited(spectrum, ofNegative, NOISE),
        countExcited(spectrum, ofNegative, -Infinity, -NOISE),
      ];
      return { count, folded, kept };
    },
    says({ spectrum, name }, { count, folded, kept }) {
      const some = (number: number, sign: string): string =>
        `${spectrum.isWhole ? "" : "about "}${plural(number, `${sign} ${nounOf(spectrum)}`)}`;
      const deeds = [
        folded > 0 && `folds ${some(folded, "negative")} over to the positive side`,
        kept > 0 && `leaves ${some(kept, "negative")} below zero`,
        count > kept && `takes ${some(count - kept, "positive")} below zero`,
      ];
      return `p ${deeds.filter(Boolean).join(", and ")}. So the polynomial of ${name} must be small on both sides of zero.`;
    },
  }),
  defineFinding({
    id: "beyond-the-interval",
    holds(facts) {
      const { near, far } = outside(facts) ?? {};
      return far && far.count > near!.count && largestOf(facts) > 0 && { ...far, largest: largestOf(facts) };
    },
    says: ({ spectrum }, { count, side, largest }) =>
      `${howMany(spectrum, count, ["lies", "lie"])} ${side}, outside the interval that p was made for. |R| reaches ${formatNumber(largest, 2)} on the ${nounOf(spectrum)}s.`,
  }),
  defineFinding({
    id: "stragglers",
    holds(facts) {
      const [near, { steps, spectrum }] = [outside(facts)?.near, facts];
      if (!near?.count || !definiteKappa(facts) || !standApart(facts, near.count)) return false;
      const isFew = near.count <= Math.max(3, Math.min(0.05 * countExcited(spectrum), 2 * steps));
      const bound = isFew ? chebyshevPromise(facts)?.bound : undefined;
      return { ...near, bound: bound && steps < 0.9 * bound ? bound : undefined, isMany: near.count > 2 * steps };
    },
    says({ spectrum, name }, { count, side, bound, isMany }) {
      const verdict =
        spectrum.source === "ritz"
          ? ", and each may stand for many eigenvalues"
          : bound
            ? `, but ${name} removes a few stragglers cheaply: that κ allows ${plural(bound, "step")}`
            : isMany
              ? ", and they are too many to remove one by one"
              : "";
      return `${howMany(spectrum, count, ["lies", "lie"])} ${side}. ${count === 1 ? "Its image falls" : "Their images fall"} below the others, which raises κ${verdict}.`;
    },
  }),
  overshoot,
  defineFinding({
    id: "clustered",
    holds(facts) {
      const { traits, isExact, spectrum } = facts;
      const isPromised = isExact && spectrum.isNormal && spectrum.isWhole && isOptimal(traits) && traits.sweeps === 0;
      return largestOf(facts) < 0.75 && { largest: largestOf(facts), isPromised };
    },
    says: (facts, { largest, isPromised }) =>
      `|R| ≤ ${formatAtMost(largest)} on ${every(facts)}, so their images lie within that distance of 1.${isPromised ? ` Each step of ${facts.name} shrinks ${minimisedName(facts)} by that factor or more, down to rounding.` : ""}`,
  }),
  defineFinding({
    id: "far-from-one",
    holds(facts) {
      const { spectrum, image } = facts;
      if (!(largestOf(facts) > 0.5)) return false;
      const squares = image.re.map((re, i) => (1 - re) ** 2 + (image.im?.[i] ?? 0) ** 2);
      return { count: countExcited(spectrum, squares, 0.25), total: countExcited(spectrum) };
    },
    says: ({ spectrum }, { count, total }) =>
      `${howMany(spectrum, count, ["is", "are"])} mapped further than ½ from 1, where R is not yet small.${count < total ? ` p has brought the other ${formatCount(total - count)} nearer than that.` : ""}`,
  }),
];
