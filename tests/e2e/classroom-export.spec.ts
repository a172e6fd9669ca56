import { column, expect, exported, openLab, SAAD, test } from "./support.ts";

const linesOf = (csv) => csv.toString().replace("\uFEFF", "").trimEnd().split("\n");

/** Reads an SVG as a viewer would: its texts, its legend's colours, and its lines as lists of points. */
function readSvg(page, svg) {
  return page.evaluate((markup) => {
    const root = new DOMParser().parseFromString(markup, "image/svg+xml").documentElement;
    const all = (selector) => [...root.querySelectorAll(selector)];
    const pointsOf = (path) =>
      [...path.getAttribute("d").matchAll(/[ML]([-\d.]+),([-\d.]+)/g)].map(([, x, y]) => [Number(x), Number(y)]);
    const hexOf = (rgb) =>
      rgb.match(/\d+/g).reduce((hex, part) => hex + Number(part).toString(16).padStart(2, "0"), "#");
    return {
      tags: all("*").map(({ localName }) => localName),
      paper: root.querySelector("rect").getAttribute("fill"),
      texts: all("text").map(({ textContent }) => textContent),
      legend: all(".legend path").map((path) => [path.nextSibling.textContent, path.getAttribute("stroke")]),
      lines: all("path.js-line").map((path) => ({
        colour: hexOf(/stroke: (rgb\(.*?\))/.exec(path.getAttribute("style"))[1]),
        points: pointsOf(path),
      })),
    };
  }, svg.toString());
}

test.describe("from a dark screen", () => {
  test.use({ colorScheme: "dark" });

  test("a figure is light, and has each run's curve in its legend's colour", async ({ page }) => {
    await openLab(page, SAAD);
    const { paper, texts, legend, lines } = await readSvg(page, await exported(page, "Convergence as SVG"));
    expect(paper).toBe("#ffffff");
    expect(texts).toEqual(expect.arrayContaining(["Convergence", "iterations", "Poisson · 40 × 30 grid · n = 1,200"]));
    expect(legend.map(([label]) => label)).toEqual([
      "1: CG · No preconditioner",
      "2: CG · Chebyshev, degree 4",
      "3: CG · Least squares, degree 4",
    ]);
    const curves = legend.map(([, colour]) => lines.find((line) => line.colour === colour).points);
    expect(curves.map((points) => points.length - 1)).toEqual([65, 15, 16]);
    // The curves start at 1 and the tolerance is five decades down. Run 2 goes 0.293, 0.113, …, 4.7e-6.
    const [[, level]] = lines.find(({ points }) => points.length === 2 && points[0][1] === points[1][1]).points;
    const residuals = curves[1].map(([, y]) => 10 ** ((-5 * (y - curves[1][0][1])) / (level - curves[1][0][1])));
    expect(residuals[1]).toBeCloseTo(0.293, 3);
    expect(residuals[2]).toBeCloseTo(0.113, 3);
    expect(residuals[15]).toBeCloseTo(4.7e-6, 7);

    const png = await exported(page, "All panels as PNG");
    expect(png.readUInt32BE(16)).toBeGreaterThanOrEqual(1920);
    const colours = await page.evaluate(async (base64) => {
      const image = await createImageBitmap(new Blob([Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0))]));
      const pen = new OffscreenCanvas(image.width, image.height).getContext("2d");
      pen.drawImage(image, 0, 0);
      // The first plot, above the legend.
      const pixels = new Uint32Array(pen.getImageData(0, 0, image.width / 3, 0.7 * image.height).data.buffer);
      const hexOf = (pixel) => [0, 8, 16].map((at) => ((pixel >> at) & 255).toString(16).padStart(2, "0")).join("");
      return [...new Set(pixels)].map((pixel) => `#${hexOf(pixel)}`);
    }, png.toString("base64"));
    expect(colours[0]).toBe("#ffffff");
    expect(colours).toEqual(expect.arrayContaining(legend.map(([, colour]) => colour)));
  });
});

test("labels stay text in figures and in tables", async ({ page }) => {
  const labels = ['=1+1 <a href="x">&amp;', "<b>$x$</b>\u0001"];
  await openLab(page, { ...SAAD, runs: labels.map((label, i) => ({ ...SAAD.runs[i], label })) });
  const { tags, legend } = await readSvg(page, await exported(page, "All panels as SVG"));
  expect(legend.map(([label]) => label)).toEqual([`1: ${labels[0]}`, "2: <b>$x$</b>"]);
  expect(tags.filter((tag) => ["a", "b", "parsererror"].includes(tag))).toEqual([]);
  expect(linesOf(await exported(page, "Table of runs as CSV"))[1]).toContain(
    `1,"'=1+1 <a href=""x"">&amp;",converged,65,65,`,
  );
});

test("a very long label is cut on the screen, and whole in a table", async ({ page }) => {
  const label = "long ".repeat(2000).trim();
  await openLab(page, { ...SAAD, runs: [{ ...SAAD.runs[0], label }] });
  await expect(column(page, "Run")).toHaveText(`${label.slice(0, 119)}…`);
  expect(linesOf(await exported(page, "Table of runs as CSV"))[1]).toContain(label);
});

test("the data is whole, and the experiment is as it was given", async ({ page }) => {
  const experiment = {
    problem: { id: "diagonal", eigenvalues: [1, 2] },
    rhs: { id: "ones" },
    stop: { tolerance: 1e-8, maxIterations: 10_000 },
    runs: [{ label: "Slow", solver: { id: "richardson", omega: 0.002 } }],
  };
  await openLab(page, experiment);
  // The residual is √((0.998²ᵏ + 0.996²ᵏ)/2), and has far more steps than the plot has pixels.
  const exact = (k) => Math.sqrt((0.998 ** (2 * k) + 0.996 ** (2 * k)) / 2);
  const [heading, ...rows] = linesOf(await exported(page, "Convergence as CSV")).map((line) => line.split(","));
  const residuals = rows.map((row) => Number(row[heading.indexOf("residual")]));
  expect(residuals).toHaveLength(1 + Math.ceil(Math.log(Math.SQRT2 * 1e-8) / Math.log(0.998)));
  expect(Math.max(...residuals.map((value, k) => Math.abs(value - exact(k))))).toBeLessThan(1e-12);
  expect(linesOf(await exported(page, "Spectrum as CSV")).map((line) => line.split(",")[2])).toEqual([
    "real",
    "1",
    "2",
  ]);
  expect(JSON.parse((await exported(page, "Experiment as JSON")).toString())).toEqual({ version: 1, ...experiment });
});

test("a script and the matrix are exported, and what a script cannot hold is said", async ({ page }) => {
  await openLab(page, { ...SAAD, runs: [SAAD.runs[1], { solver: { id: "cg" }, preconditioner: { id: "line-ic" } }] });
  expect((await exported(page, "Script as PETSc")).toString()).toContain('ksp_ksp_chebyshev_eigenvalues="0.2,7.984"');
  await expect(page.getByRole("dialog").getByRole("status")).toContainText("Run 2 is left out");
  expect(linesOf(await exported(page, "Matrix Market file as Matrix"))[1]).toBe("1200 1200 5860");
});
