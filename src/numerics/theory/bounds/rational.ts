// The bounds of Guillaume, Saad and Sosonkina for CG with a rational preconditioner, which moves an eigenvalue λ to
// 1 − e(λ), with e falling from 1 at λ = 0 towards 0. Each is the least over k, the number of eigenvalues that are set apart.
import { log } from "../../elementary/logarithms.ts";
import { exp } from "../../elementary/powers.ts";
import { sortedBy } from "../../linalg/permutation.ts";
import type { Bound, BoundDescriptor, BoundInput } from "./bound.ts";
import { always, isOptimalInEnergy } from "./premises.ts";

/** ln δ², where δ⁻² is at least what a step of CG leaves on the eigenvalues from this image 1 − e upwards. */
function gainAbove(image: number): number {
  const root = Math.sqrt(image);
  return root < 1 ? log((1 + root) / (1 - root)) : log(4 / Number.EPSILON);
}

/** (30): ‖e_m‖ ≤ 2Kᵏδ^(−2(m − k))‖e₀‖, in any norm that the eigenvectors are orthogonal in. The images ascend. */
export function asymptoticBound(images: Float64Array, step: number): number {
  const K = images[images.length - 1] / images[0] - 1;
  let least = Infinity;
  for (let k = 0; k <= Math.min(step, images.length - 1); k++)
    least = Math.min(least, (k && k * log(K)) - (step - k) * gainAbove(images[k]));
  return 2 * exp(least);
}

/**
 * (27): ‖e_m‖² ≤ (λ_(k+1) L + 4δ^(−4m))‖e₀‖₂², in the norm of any matrix with these eigenvectors and eigenvalues up to 1.
 * The λ ascend to 1, `squares` are those of e₀ along the eigenvectors, and the least L has Σ_(i≤k) squares ≤ λ_k L‖e₀‖₂².
 */
export function earlyBound(
  lambdas: Float64Array,
  images: Float64Array,
  squares: Float64Array,
): (step: number) => number {
  let [whole, largest] = [0, 0];
  squares.forEach((square, i) => (largest = Math.max(largest, (whole += square) / lambdas[i])));
  const gains = images.map(gainAbove);
  return (step) =>
    Math.sqrt(
      gains.reduce(
        (least, gain, k) => Math.min(least, lambdas[k] * largest + 4 * whole * exp(-2 * step * gain)),
        Infinity,
      ),
    );
}

const NEEDS = "This bound needs every eigenvalue of a definite matrix.";

/** The eigenvalues, in units of the largest, and their images, in ascending order. */
function sorted({
  eigenvalues,
  original,
  isWhole,
}: BoundInput): { order: Int32Array; lambdas: Float64Array; images: Float64Array } | undefined {
  if (!eigenvalues || !original || !isWhole || !eigenvalues.re.every((image) => image > 0 && image < 1 + 1e-9))
    return undefined;
  const order = sortedBy(original.re.map(Math.abs));
  const top = original.re[order[order.length - 1]];
  const [lambdas, images] = [original, eigenvalues].map(({ re }) => Float64Array.from(order, (i) => re[i]));
  return { order, lambdas: lambdas.map((lambda) => lambda / top), images };
}

const SHARED: Pick<BoundDescriptor, "applies" | "suits" | "measures"> = {
  applies: (run) => isOptimalInEnergy(run) && run.M.isRational && run.sweeps === 0,
  suits: always,
  measures: ["energy-error"],
};

export const rationalBounds: readonly BoundDescriptor[] = [
  {
    id: "rational-early",
    name: "Bound for the first steps",
    summary:
      "For a rational preconditioner: the error soon falls to the little that lies along the smallest eigenvalues.",
    ...SHARED,
    curve(input): Bound | string {
      const [spectrum, { components }] = [sorted(input), input];
      if (!spectrum || !components) return `${NEEDS.slice(0, -1)}, and its eigenvectors.`;
      const { order, lambdas, images } = spectrum;
      // The components are in the energy norm, and make up 1.
      return earlyBound(
        lambdas,
        images,
        lambdas.map((lambda, k) => components[order[k]] ** 2 / lambda),
      );
    },
  },
  {
    id: "rational-late",
    name: "Bound for the later steps",
    summary:
      "For a rational preconditioner: a step for each eigenvalue below the shift, and then the rate of the cluster at 1.",
    ...SHARED,
    curve(input): Bound | string {
      const { images } = sorted(input) ?? {};
      return images ? (step) => asymptoticBound(images, step) : NEEDS;
    },
  },
];
