import { expect, test } from "vitest";
import { contoursAt, resampled, trianglesOf } from "../../src/ui/panels/bent-raster.ts";
import { expectNear, range } from "../support/numerics.ts";
import { columnOf, panelOf, seriesOf } from "./support.ts";

test("a linear field on a ring keeps its values, has straight contours, and leaves the hole blank", () => {
  const [width, height] = [33, 4];
  const along = (wave) =>
    Float64Array.from(
      { length: width * height },
      (_, k) => (1 + Math.floor(k / width)) * wave((Math.PI * (k % width)) / 16),
    );
  const places = { x: along(Math.cos), y: along(Math.sin) };
  const cells = places.x.map((x, k) => x + 2 * places.y[k]);
  const picture = { raster: { width, height, cells }, axes: { x: { range: [-2, 2] }, y: { range: [-2, 2] } } };
  const triangles = trianglesOf(picture, places);
  const pixels = Array.from(resampled(picture, places, triangles, [8, 8]).cells, (value) =>
    Number.isNaN(value) ? 99 : value,
  );
  const expected = range(64, (k) => [(k % 8) / 2 - 1.75, (k >> 3) / 2 - 1.75]).map(([x, y]) =>
    Math.hypot(x, y) < 1 ? 99 : x + 2 * y,
  );
  expectNear(pixels, expected, { absolute: 1e-12 });
  const { x, y } = contoursAt([0.5], cells, places, triangles);
  const values = x.map((at, k) => at + 2 * y[k]).filter((value) => !Number.isNaN(value));
  expect(values.length).toBeGreaterThan(8);
  expectNear(
    values,
    values.map(() => 0.5),
    { absolute: 1e-12 },
  );
});

const airfoil = (field) => ({
  problem: { id: "airfoil", rings: 4 },
  runs: [{ solver: { id: "pseudo-time" }, preconditioner: { id: "block-sgs" } }],
  view: { step: 0, solution: { field } },
});

test("each of a problem's pictures has a tab, and the start is the free stream", () => {
  const [mach, pressure, surface] = [undefined, "picture-2", "picture-3"].map((field) =>
    panelOf("solution", airfoil(field)),
  );
  const levelOf = ({ figure }) => figure.frames[0].marks[0].raster.cells.filter(Number.isFinite);
  expect(Object.values(mach.tabs.options)).toEqual(["Mach", "Pressure", "Surface", "Iterate"]);
  expect(levelOf(mach).every((value) => Math.abs(value - 0.8) < 1e-12)).toBe(true);
  expect(levelOf(pressure).every((value) => Math.abs(value) < 1e-12)).toBe(true);
  expectNear(
    seriesOf(surface, "Upper side").y,
    range(8, () => 0),
    { absolute: 1e-12 },
  );
  expect(columnOf(surface.table(), "curve")).toEqual(range(16, (k) => (k < 8 ? "Upper side" : "Lower side")));
});

test("a picture that the problem lacks gives way to its first", () => {
  expect(panelOf("solution", airfoil("picture-4")).tabs.value).toBe("picture");
});
