import type { RasterPicture } from "../../core/picture.ts";
import { hypot, pow } from "../../elementary/powers.ts";
import { formatNumber } from "../../format.ts";
import { abs, add, complex, mul, type Complex } from "../../linalg/complex.ts";
import { valueAt, type Values } from "../../linalg/values.ts";
import type { Task } from "../../task.ts";
import { CONDUCTIVITY, SIDE, type Plate } from "./plate.ts";

/** J = curl H along axis d, in A/m², on the lower face of a cell of metal. None flows through the surface. */
export function currentAt(plate: Plate, x: Values, cell: readonly number[], d: number): Complex {
  let J = complex(0);
  if (!plate.isMetal(cell, (axis) => axis === d)) return J;
  const known = plate.addCirculation(plate.metalCell(...cell), (d + 1) % 3, (d + 2) % 3, 1 / plate.h, (i, factor) => {
    J = add(J, mul(factor, valueAt(x, i)));
  });
  return add(J, known);
}

/** The mean power that heats the plate, in watts: h³ Σ|J|²/2σ. */
export function* lossOf(plate: Plate, x: Values): Task<number> {
  const [nx, ny, nz] = plate.metal;
  let sum = 0;
  for (let k = 0; k < nz; k++) {
    yield;
    for (let j = 0; j < ny; j++)
      for (let i = 0; i < nx; i++) for (let d = 0; d < 3; d++) sum += abs(currentAt(plate, x, [i, j, k], d)) ** 2;
  }
  return (pow(plate.h, 3) * sum) / (2 * CONDUCTIVITY);
}

/** The net current round the hole, anticlockwise, in amperes: all that crosses the half plane y = 0, x > 0. */
export function ringCurrentOf(plate: Plate, x: Values): Complex {
  const [nx, ny, nz] = plate.metal;
  let sum = complex(0);
  for (let k = 0; k < nz; k++) for (let i = nx / 2; i < nx; i++) sum = add(sum, currentAt(plate, x, [i, ny / 2, k], 1));
  return mul(plate.h ** 2, sum);
}

/** The current in the plane of the loop: for each cell, the mean over its faces and over the layers that touch z = 0. */
export function* currentPicture(plate: Plate, x: Values): Task<RasterPicture> {
  const [width, height, layers] = plate.metal;
  const [cells, alongX, alongY] = [0, 1, 2].map(() => new Float64Array(width * height));
  for (let j = 0; j < height; j++) {
    yield;
    for (let i = 0; i < width; i++) {
      const [Jx, Jy] = [0, 1].map((d) =>
        [(layers - 1) >> 1, layers >> 1]
          .flatMap((k) => [0, 1].map((up) => currentAt(plate, x, d === 0 ? [i + up, j, k] : [i, j + up, k], d)))
          .reduce((mean, J) => add(mean, mul(0.25, J)), complex(0)),
      );
      const cell = i + width * j;
      const size = plate.isMetal([i, j, 0]) ? hypot(abs(Jx), abs(Jy)) : NaN;
      [cells[cell], alongX[cell], alongY[cell]] = [size, Jx.re, Jy.re];
    }
  }
  const range = [-50 * SIDE, 50 * SIDE] as const;
  const peaking = plate.hole === "homogeneous" ? "ring" : "loop";
  const net =
    plate.hole === "none" ? "" : ` Net current round the hole: ${abs(ringCurrentOf(plate, x)).toFixed(3)}\u00a0A.`;
  return {
    raster: { width, height, cells },
    axes: { x: { title: "x (cm)", range }, y: { title: "y (cm)", range } },
    quantity: "|J|, A/m²",
    tone: "size",
    arrows: { x: alongX, y: alongY },
    caption: `Arrows: J as the ${peaking}'s current peaks. Heat: ${formatNumber(yield* lossOf(plate, x))}\u00a0W.${net}`,
  };
}
