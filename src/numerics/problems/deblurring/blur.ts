import type { Spec } from "../../core/parameters.ts";
import type { Portrayal, Raster } from "../../core/picture.ts";
import { defineProblem } from "../../core/problem-descriptor.ts";
import type { Eigensystem, Made } from "../../core/problem.ts";
import { log } from "../../elementary/logarithms.ts";
import { cos } from "../../elementary/trigonometry.ts";
import { InputError } from "../../errors.ts";
import { formatCount } from "../../format.ts";
import { LIMITS } from "../../limits.ts";
import { uniform } from "../../linalg/random.ts";
import { multiply } from "../../linalg/sparse/csr.ts";
import { extent } from "../../linalg/values.ts";
import type { Task } from "../../task.ts";
import { SEED } from "../../toolkit/parameters.ts";
import { BLUR_SETTING } from "../../toolkit/trials.ts";
import { generatedImage } from "./images.ts";
import { blurEigensystem, blurMatrix, blurNonzeros, gaussianWeights } from "./operator.ts";

/** The pixels along a side. Each side needs a dense eigenvalue problem. */
export const LONGEST_SIDE = 512;

const isGenerated = ({ path }: Spec): boolean => path === undefined;

/** Runs for a picture whose noise is large beside its detail. */
export const PHOTO_RUNS = [{ solver: { id: "tikhonov", rho: 0 } }, { solver: { id: "polynomial-filter", edge: 0.6 } }];

export const blur = defineProblem({
  id: "blur",
  name: "Blurred picture",
  family: "More: not a square system",
  kind: "deblurring",
  summary: "Sharpen a noisy picture, or a photo of your own. The exact solution is useless.",
  equation: "b = Ax + noise",
  parameters: {
    image: {
      kind: "choice",
      label: "Picture",
      options: { card: "Test card", scene: "Scene" },
      default: "card",
      applies: isGenerated,
    },
    size: {
      kind: "number",
      label: "Pixels a side",
      integer: true,
      min: 2,
      max: LONGEST_SIDE,
      slider: [12, 256],
      logarithmic: true,
      default: 48,
      applies: isGenerated,
      rare: true,
    },
    spread: {
      kind: "number",
      label: "Blur width",
      help: "The standard deviation of the Gaussian, in pixels.",
      min: 0.1,
      max: 100,
      slider: [0.4, 2],
      default: 0.7,
    },
    noise: {
      kind: "number",
      label: "Noise σ",
      help: "Its standard deviation, in grey levels. The test card has the levels 0 to 4; the scene and a photo have 0 to 255.",
      min: 0,
      max: 1e6,
      slider: [0.001, 30],
      logarithmic: true,
      default: 0.05,
    },
    band: {
      kind: "number",
      label: "Band",
      help: "The Gaussian is cut off at this distance. Below about four widths, that can make A indefinite.",
      integer: true,
      min: 1,
      max: 30,
      slider: [1, 10],
      default: 3,
      rare: true,
    },
    seed: { ...SEED, slider: [1, 20_000], default: 12345 },
  },
  presets: [
    {
      name: "Blurred scene",
      summary: "65,536 pixels, with soft shading and strong noise.",
      values: { image: "scene", size: 256, band: 5, noise: 5 },
      stop: { tolerance: 0, maxIterations: 12 },
      runs: [{ solver: { id: "tikhonov", rho: 0.05 } }, { solver: { id: "polynomial-filter", edge: 0.8 } }],
    },
  ],
  opening: {
    suits: "definite",
    stop: BLUR_SETTING.stop,
    view: BLUR_SETTING.view,
    runs: [
      { solver: { id: "tikhonov", rho: 0 } },
      { solver: { id: "polynomial-filter" } },
      { solver: { id: "truncated-svd" } },
      { solver: { id: "direct" } },
    ],
  },
  about: {
    idea: "Each pixel is replaced by a Gaussian average of its neighbours, and noise is added. Fine detail belongs to the small eigenvalues, and solving Ax = b divides the noise in it by those. So the aim is not a small residual but a small error against the sharp picture. Drop a photo on the page to blur and restore that; it never leaves your computer.",
    formulas: [
      String.raw`A = T \otimes T, \qquad T_{ij} = \frac{e^{-(i-j)^2/2s^2}}{\sqrt{2\pi s^2}} \text{ for } |i-j| < \text{band}, \qquad b = Ax + \sigma e`,
    ],
    fails: "A Gaussian that is cut off too early makes A indefinite, and a polynomial filter then blows up.",
    cost: "(2·band − 1)² entries a row.",
    sources: [
      "J. Erhel, F. Guyomarc'h and Y. Saad, Least-squares polynomial filters for ill-conditioned linear systems",
      "P. C. Hansen, Regularization Tools",
    ],
  },

  check({ size, band, path }) {
    const message = path === undefined && sizeFault([size as number, size as number], band as number);
    return message ? { field: "band", message } : undefined;
  },

  create: (values) => blurred(generatedImage(values.image, values.size), values),
});

function sizeFault(grid: readonly number[], band: number): string | undefined {
  const count = blurNonzeros(grid, band);
  if (count <= LIMITS.nonzeros) return undefined;
  return `the blur would have ${formatCount(count)} nonzeros, and the limit is ${formatCount(LIMITS.nonzeros)}. Use a smaller band or picture`;
}

export function* blurred(
  image: Raster,
  { spread, band, noise, seed }: Readonly<Record<"spread" | "band" | "noise" | "seed", number>>,
): Task<Made<"deblurring">> {
  const { width, height, cells } = image;
  const [grid, weights, truth] = [[width, height], gaussianWeights(spread, band), { re: cells }];
  const fault = sizeFault(grid, band);
  if (fault) throw new InputError(`problem.band: ${fault}.`);
  const matrix = yield* blurMatrix(grid, weights);
  const [rhs, draw] = [yield* multiply(matrix, truth), uniform(seed)];
  // Box–Muller, column by column from the top.
  for (let x = 0; x < width; x++) {
    for (let y = height - 1; y >= 0; y--)
      rhs.re[x + width * y] += noise * Math.sqrt(-2 * log(draw())) * cos(2 * Math.PI * draw());
    yield;
  }
  const closedForm = (): Task<Eigensystem> => blurEigensystem(grid, weights);
  const start = { re: new Float64Array(cells.length) };
  return { matrix, rhs, truth, start, closedForm, display: { pictures: [inGreys(image)] } };
}

function inGreys({ width, height, cells }: Raster): Portrayal {
  const [black, white] = extent(cells);
  return {
    name: "Picture",
    *draw({ re }) {
      return {
        raster: { width, height, cells: re },
        axes: { x: { title: "pixel", range: [0, width] }, y: { title: "pixel", range: [0, height] } },
        quantity: "grey level",
        tone: "grey",
        range: [black, white > black ? white : black + 1],
        caption: "Levels beyond those of the sharp picture are clipped, for display only.",
      };
    },
  };
}
