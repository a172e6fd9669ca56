import type { CurvePicture, Portrayal, RasterPicture } from "../../core/picture.ts";
import { formatNumber } from "../../format.ts";
import type { Task } from "../../task.ts";
import { GAMMA, machAt, pressureAt } from "./gas.ts";
import { centreOf, edgeMiddle, nextOf, type Mesh } from "./mesh.ts";

/** The velocity of the free stream, over its speed of sound. */
export type Wind = readonly [u: number, v: number];

/** Cp = (p − p∞) / (½ρ∞U∞²). */
function coefficientAt(q: Float64Array, cell: number, [u, v]: Wind): number {
  return (2 * (pressureAt(q, 4 * cell) - 1 / GAMMA)) / (u * u + v * v);
}

/** The force across the wind, over ½ρ∞U∞² and the chord. Each cell at the wall presses on its face. */
function liftOf({ around, x, y }: Mesh, q: Float64Array, wind: Wind): number {
  const [u, v] = wind;
  let lift = 0;
  for (let cell = 0; cell < around; cell++) {
    const next = nextOf(around, cell);
    lift -= coefficientAt(q, cell, wind) * ((x[next] - x[cell]) * u + (y[next] - y[cell]) * v);
  }
  return lift / Math.sqrt(u * u + v * v);
}

/** The values at the centres of the cells. Those of the first ring reach to the wall, and each ring ends where it began. */
function* fieldOn(
  mesh: Mesh,
  valueOf: (cell: number) => number,
): Task<Pick<RasterPicture, "raster" | "places" | "body" | "axes">> {
  const [width, height] = [mesh.around + 1, mesh.rings + 1];
  const [cells, x, y] = [0, 1, 2].map(() => new Float64Array(width * height));
  for (let j = 0, k = 0; j < height; j++) {
    for (let i = 0; i < width; i++, k++) {
      const cell = (i % mesh.around) + mesh.around * Math.max(0, j - 1);
      [x[k], y[k]] = j === 0 ? edgeMiddle(mesh, cell) : centreOf(mesh, cell);
      cells[k] = valueOf(cell);
    }
    yield;
  }
  return {
    raster: { width, height, cells },
    places: { x, y },
    body: { x: mesh.x.slice(0, mesh.around), y: mesh.y.slice(0, mesh.around) },
    axes: { x: { title: "x", range: [-0.4, 1.4] }, y: { title: "y", range: [-0.7, 0.9] } },
  };
}

function surfaceOf(mesh: Mesh, q: Float64Array, wind: Wind): CurvePicture {
  const half = mesh.around / 2;
  const side = (name: string, cellAt: (k: number) => number): CurvePicture["curves"][number] => ({
    name,
    x: Float64Array.from({ length: half }, (_, k) => edgeMiddle(mesh, cellAt(k))[0]),
    y: Float64Array.from({ length: half }, (_, k) => -coefficientAt(q, cellAt(k), wind)),
  });
  return {
    curves: [side("Upper side", (k) => half + k), side("Lower side", (k) => half - 1 - k)],
    axes: { x: { title: "x", range: [0, 1] }, y: { title: "−Cp", range: [-1.3, 1.3] } },
    quantity: "−Cp",
    caption: `Suction is up. The area between the curves is about the lift, whose coefficient is ${formatNumber(Number(liftOf(mesh, q, wind).toFixed(4)), 4)}.`,
  };
}

export function picturesOf(mesh: Mesh, wind: Wind): Portrayal[] {
  const reach = Math.min(
    1,
    Math.max(0.6, Math.ceil(10 * Math.abs(Math.sqrt(wind[0] ** 2 + wind[1] ** 2) - 1) + 3) / 10),
  );
  return [
    {
      name: "Mach",
      *draw({ re }) {
        const field = yield* fieldOn(mesh, (cell) => machAt(re, 4 * cell));
        const peak = field.raster.cells.reduce((most, each) => Math.max(most, each));
        const sonic = peak > 1 ? ", and the bold one is the speed of sound" : "";
        return {
          ...field,
          quantity: "Mach number",
          tone: "signed",
          range: [1 - reach, 1 + reach],
          contours: { spacing: 0.05, bold: 1 },
          caption: `The wind comes from the left, and peaks at Mach ${formatNumber(peak)}. Lines are 0.05 apart${sonic}.`,
        };
      },
    },
    {
      name: "Pressure",
      *draw({ re }) {
        return {
          ...(yield* fieldOn(mesh, (cell) => coefficientAt(re, cell, wind))),
          quantity: "Cp",
          tone: "signed",
          range: [-1.2, 1.2],
          contours: { spacing: 0.1 },
          caption: "Cp is the pressure less that of the free stream, over ½ρU². Lines are 0.1 apart.",
        };
      },
    },
    {
      name: "Surface",
      *draw({ re }) {
        return surfaceOf(mesh, re, wind);
      },
    },
  ];
}
