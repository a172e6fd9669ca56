import { describe, expect, test } from "vitest";
import { CATALOGUE } from "../../src/experiment/catalogue.ts";
import { menuOf } from "../../src/ui/controls/menus.ts";

const { problems, solvers, preconditioners } = CATALOGUE;
const keysOf = (...groups) => groups.flatMap((group) => group?.entries.map(({ key }) => key) ?? []);
const offered = (registry, kind) => registry.all.filter(({ kinds }) => kinds?.includes(kind) ?? true);
const first = (path, registry, character, kind = "system") =>
  keysOf(menuOf(path, offered(registry, kind), character).first);

describe.each([
  ["problem", problems],
  ["runs.0.solver", solvers],
  ["runs.0.preconditioner", preconditioners],
  ["runs.0.preconditioner.base", preconditioners],
  ["runs.0.preconditioner.smoother", preconditioners],
])("the menu of %s", (path, registry) => {
  test.for(["definite", "indefinite", "nonsymmetric"])(
    "opens on about a dozen for a %s matrix, and holds each method once",
    (matrixClass) => {
      const methods = offered(registry, "system");
      const {
        first: short,
        rest,
        onlyFound,
      } = menuOf(path, methods, { matrixClass, isWave: matrixClass !== "definite" });
      expect(short.entries.length).toSatisfy((count) => count >= 9 && count <= 12);
      expect(keysOf(short)).toContain("own");
      const every = methods.flatMap(({ id, presets = [] }) => [id, ...presets.map((_, i) => `${id} ${i}`)]);
      const keys = keysOf(short, ...rest, onlyFound);
      expect([new Set(keys), keys.length]).toEqual([new Set(every), every.length]);
      expect(rest.at(-1).heading).toBe("From the papers");
    },
  );
});

test("worked examples are not among the equations", () => {
  const { first: short, rest } = menuOf("problem", problems.all, {});
  expect(keysOf(short, ...rest).filter((key) => key.includes(" "))).toEqual([]);
});

test("what is made for the problem comes first", () => {
  const M = (character, kind?) => first("runs.0.preconditioner", preconditioners, character, kind);
  expect(M({ matrixClass: "indefinite", hasZeroOnDiagonal: true })[0]).toBe("block");
  expect(M({ matrixClass: "nonsymmetric", hasZeroOnDiagonal: true })).not.toContain("jacobi");
  expect(M({ matrixClass: "indefinite", isWave: true })[0]).toBe("shifted-laplacian");
  expect(M({ matrixClass: "definite" }, "least-squares")[0]).toBe("miqr");
  expect(first("runs.0.solver", solvers, { matrixClass: "definite" }, "deblurring")[0]).toBe("polynomial-filter");
});
