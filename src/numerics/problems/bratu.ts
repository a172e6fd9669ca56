import { defineProblem } from "../core/problem-descriptor.ts";
import { exp } from "../elementary/powers.ts";
import { sin } from "../elementary/trigonometry.ts";
import { buildCsr } from "../linalg/sparse/builder.ts";
import { difference, normOf } from "../linalg/values.ts";
import { IMBERTI } from "../toolkit/trials.ts";

/** The two solutions of the differential equation meet at 3.51383. On any grid they meet a little sooner. */
const CRITICAL = 3.514;

export const bratu = defineProblem({
  id: "bratu",
  name: "Bratu's equation",
  family: "More: not a square system",
  kind: "fixed-point",
  summary: "A slab that heats itself. It has two steady states, and the hot one repels the iteration.",
  equation: "−u″ = c eᵘ",
  parameters: {
    points: {
      kind: "number",
      label: "Points",
      integer: true,
      min: 1,
      max: 500,
      slider: [3, 200],
      logarithmic: true,
      default: 31,
    },
    heating: {
      kind: "number",
      label: "Heating c",
      help: "Above about 3.51 there is no solution.",
      min: 0,
      max: 10,
      slider: [0.5, 4],
      default: 2,
    },
    height: {
      kind: "number",
      label: "Start's height",
      help: "The iteration starts from this multiple of sin πx.",
      min: -10,
      max: 10,
      slider: [0, 5],
      default: 3,
    },
  },
  opening: {
    suits: "nonsymmetric",
    runs: [{ solver: { id: "fixed-point" } }],
    view: { panels: ["convergence", "solution", "iteration-matrix"] },
  },
  about: {
    idea: "A reaction heats a slab the faster, the hotter it is, and both walls are held at 0. F takes a temperature to the one that its heat would sustain. Two temperatures sustain themselves: at the cool one every eigenvalue of the Jacobian F′ is below 1, and at the hot one the largest is above. The lab's matrix A is I − F′ at the start.",
    formulas: [String.raw`u = F(u) = c\,K^{-1}e^{u}, \qquad K = h^{-2}\operatorname{tridiag}(-1, 2, -1)`],
    fails: "The two solutions meet near c = 3.51, where F′ has the eigenvalue 1. Beyond that there is none.",
    cost: "A value of F is one tridiagonal solve. A is dense, and is formed only for the pictures.",
    sources: [IMBERTI],
  },

  *create({ points: n, heating, height }) {
    const start = Float64Array.from({ length: n }, (_, i) => height * sin((Math.PI * (i + 1)) / (n + 1)));
    // With i ≤ j counted from 1, the entry of cK⁻¹ is this times i(n + 1 − j).
    const unit = heating / ((n + 1) * (n + 1) * (n + 1));
    function map(u: Float64Array, out: Float64Array): void {
      for (let i = 0, left = 0; i < n; i++) out[i] = (n - i) * (left += (i + 1) * exp(u[i]));
      for (let i = n - 1, right = 0; i >= 0; right += (n - i) * exp(u[i]), i--)
        out[i] = unit * (out[i] + (i + 1) * right);
    }
    const heat = start.map(exp);
    const matrix = yield* buildCsr({ rows: n, cols: n, room: n * n }, (row, i) => {
      for (let j = 0; j < n; j++)
        row.add(j, Number(i === j) - unit * (Math.min(i, j) + 1) * (n - Math.max(i, j)) * heat[j]);
    });
    const image = { re: new Float64Array(n) };
    return {
      matrix,
      map,
      mapFlops: 10 * n,
      ...(heating > CRITICAL && { display: { notes: ["With so much heating there is no steady state."] } }),
      start: { re: start },
      goal: {
        isAbsolute: true,
        *size(space, x) {
          const { re } = space.view(x);
          map(re, image.re);
          return normOf(difference(image, { re }));
        },
      },
    };
  },
});
