import { expect, test } from "vitest";
import { ENTRIES } from "../../src/ui/methods/catalogue.ts";
import { findMethods } from "../../src/ui/methods/find.ts";
import { OTHER_NAMES } from "../../src/ui/methods/names.ts";
import { matches } from "../../src/ui/search.ts";

const idsFor = (query) => Object.values(findMethods(query)).map((methods) => methods.map(({ id }) => id));

test.each([
  ["PCG", "cg"],
  ["the conjugate gradient method", "cg"],
  ["biconjugate", "bicg"],
  ["Bi-conjugate gradient stabilized", "bicgstab"],
  ["Bi-CGSTAB", "bicgstab"],
  ["Arnoldi's method", "fom"],
  ["generalized minimal residuals", "gmres"],
  ["factorization", "ilu"],
  ["ILU0", "ilu"],
  ["gauss seidel", "gauss-seidel"],
  ["successive overrelaxation", "sor-iteration"],
  ["leveling", "levelling"],
])("“%s” names %s", (query, id) => expect(idsFor(query)[0]).toContain(id));

test("an author is found with or without accents", () => {
  const citing = ENTRIES.filter(({ method }) => method.about.sources.join().includes("Zítko"));
  expect(citing).not.toEqual([]);
  for (const query of ["Zitko", "ZÍTKO", "Zi\u0301tko"])
    expect(idsFor(query).flat()).toEqual(expect.arrayContaining(citing.map(({ method }) => method.id)));
});

test("an entry's text is searched too, after the names", () => {
  expect(idsFor("stairs")).toEqual([[], expect.arrayContaining(["minres"])]);
  expect(idsFor("qqq")).toEqual([[], []]);
  expect(idsFor(" ")[0]).toHaveLength(ENTRIES.length);
});

test("each method is found by its name and its id, and other names belong to methods", () => {
  for (const { method } of ENTRIES)
    for (const query of [method.name, method.id]) expect(idsFor(query)[0], query).toContain(method.id);
  expect(ENTRIES.map(({ method }) => method.id)).toEqual(expect.arrayContaining(Object.keys(OTHER_NAMES)));
});

test("a menu takes words in any order and either spelling", () => {
  expect(matches("Stabilised CR, at the centre", "center cr stabilized")).toBe(true);
  expect(matches("Stabilised CR", "stabilized cg")).toBe(false);
});
