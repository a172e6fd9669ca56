import { expect, test } from "vitest";
import { plant } from "../../src/numerics/problems/hard/plant.ts";
import { finish } from "../../src/numerics/task.ts";
import { runExperiment } from "../support/run.ts";

const matrixOf = (vessels, decades) => finish(plant.create({ vessels, decades })).matrix;

test("in equal units, each outflow but those of the end vessels arrives somewhere, less the purge", () => {
  const { column, re, cols } = matrixOf(30, 0);
  const sums = new Float64Array(cols);
  re.forEach((entry, at) => (sums[column[at]] += entry));
  for (const sum of sums.subarray(4, -4)) expect(sum).toBeCloseTo(0.01, 14);
  expect(re.filter((entry) => entry > 0)).toEqual(new Float64Array(cols).fill(1));
});

test("units scale the entries by powers of ten, and move none", () => {
  const [even, mixed] = [0, 3].map((decades) => matrixOf(30, decades));
  expect([mixed.rowStart, mixed.column]).toEqual([even.rowStart, even.column]);
  const powers = mixed.re.map((entry, at) => Math.log10(entry / even.re[at]));
  for (const power of powers) expect(power).toBeCloseTo(Math.round(power), 12);
  expect(Math.max(...powers) - Math.min(...powers)).toBeGreaterThan(8);
});

test.each([{ relativeShift: "auto" }, { reorder: "minimum-degree" }, { balance: "equilibrate" }])(
  "ILU(0) is refused with %j",
  (fields) => {
    const runs = [{ solver: { id: "gmres" }, preconditioner: { id: "ilu", ...fields } }];
    expect(runExperiment({ problem: { id: "plant" }, runs }).runs[0]).toMatchObject({
      status: "refused",
      message: expect.stringContaining("393 zeros"),
    });
  },
);
