import { formatNumber, superscript } from "../../numerics/format.ts";
import { abs, add, div, im, mul, re, type Scalar } from "../../numerics/linalg/complex.ts";
import { membersOf } from "../../numerics/polynomials/leja.ts";
import type { Polynomial, Product, Recurrence } from "../../numerics/polynomials/polynomial.ts";
import { shiftsOf } from "../../numerics/polynomials/rational.ts";

/** The coefficients of p, from the constant up. They cancel badly, so they are only for showing a low degree. */
export function monomialsOf(p: Product | Recurrence): Scalar[] {
  const at = (list: Scalar[], j: number): Scalar => list[j] ?? 0;
  if (p.form === "roots") {
    let R: Scalar[] = [1];
    for (const root of p.roots.flatMap(membersOf))
      R = [...R, 0].map((c, j, old) => add(c, div(at(old, j - 1), mul(-1, root))));
    return R.slice(1).map((c) => mul(-1, c));
  }
  let [z, older]: Scalar[][] = [[p.first], []];
  for (const { a, b, c, d } of p.steps) {
    const next = [...z, 0].map((own, j) =>
      [mul(a, at(z, j - 1)), mul(b, own), mul(c, at(older, j)), j === 0 ? d : 0].reduce(add),
    );
    [z, older] = [next, z];
  }
  return z;
}

export function formatScalar(z: Scalar, digits = 3): string {
  if (Math.abs(im(z)) <= 1e-14 * abs(z)) return formatNumber(re(z), digits);
  return `${formatNumber(re(z), digits)}${im(z) < 0 ? "−" : "+"}${formatNumber(Math.abs(im(z)), digits)}i`;
}

/** "p(λ) = 1.25 − 0.25λ". */
export function formulaOf(p: Polynomial): string {
  if (p.form === "rational") {
    const [alpha, shifts] = [formatNumber(p.shift), shiftsOf(p)];
    if (shifts.length > 1)
      return `1 − λp(λ) = Π α / (λ + α), for ${shifts.length} shifts α from ${alpha} to ${formatNumber(shifts.at(-1)!)}`;
    return `1 − λp(λ) = (${alpha} / (λ + ${alpha}))${p.degree > 0 ? superscript(p.degree + 1) : ""}`.replace(
      "+ −",
      "− ",
    );
  }
  const terms = monomialsOf(p).map((c, j) => {
    const text = j === 0 ? formatScalar(c) : formatScalar(c).replace(/^(−?)1$/, "$1");
    return `${text.endsWith("i") ? `(${text})` : text}${j === 0 ? "" : `λ${j === 1 ? "" : superscript(j)}`}`;
  });
  return `p(λ) = ${terms.join(" + ").replaceAll("+ −", "− ")}`;
}
