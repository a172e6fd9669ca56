// The catalogue says more than the descriptors do, so it is written by hand, and checked against them here.
import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { CATALOGUE, isNested, registryFor } from "../../src/experiment/catalogue.ts";
import { preconditioners } from "../../src/experiment/registries/preconditioners.ts";
import { problems, rightHandSides } from "../../src/experiment/registries/problems.ts";
import { solvers } from "../../src/experiment/registries/solvers.ts";
import { SOURCES } from "../../src/numerics/core/parameters.ts";

const page = readFileSync("docs/catalogue.md", "utf8").replaceAll("−", "-");
const wordsIn = (text) => Array.from(text.matchAll(/`([^`]+)`/g), ([, word]) => word);
const sorted = (words) => words.toSorted((p, q) => p.localeCompare(q));
const idsOf = (descriptors) => sorted(descriptors.map(({ id }) => id));
const paragraph = (start) => page.split("\n\n").find((each) => each.startsWith(start));

/** The rows of the table under a heading: the words of the first cell, and the other cells. */
function tableOf(heading) {
  const section = page.split(/^#+ /m).find((each) => each.startsWith(`${heading}\n`));
  return Array.from(section.matchAll(/^\| (`.*)\|$(?!\n\| ---)/gm), ([, row]) => {
    const [first, ...cells] = row.split(/(?<!\\)\|/).map((cell) => cell.trim());
    return { ids: wordsIn(first), cells };
  });
}

/** Fields that the page gives once for a whole table, and not in each row. */
const COMMON = { Problems: "ordering", Solvers: "sweeps" };

function expectField(text, name, { kind, default: initial, options }) {
  expect(wordsIn(text)).toContain(name);
  const stated = new RegExp(`\`${name}\` (true|false|-?[\\d.]*\\d(e-?\\d+)?)`).exec(text)?.[1];
  expect(stated && JSON.parse(stated), name).toBe(["number", "flag"].includes(kind) ? initial : undefined);
  if (isNested({ kind }) && initial) expect(text).toContain(`\`${name}\` (${registryFor(kind).of(initial).name})`);
  if (kind in SOURCES) expect(initial, name).toBe("auto");
  if (options) {
    // A choice that many methods share has a paragraph of its own.
    const words = wordsIn(paragraph(`\`${name}\` is`) ?? text);
    const after = words.slice(words.indexOf(name) + 1);
    expect(after[0], `the default of ${name}`).toBe(initial);
    expect(after).toEqual(expect.arrayContaining(Object.keys(options)));
  }
}

describe.each([
  ["Problems", problems],
  ["Vectors", rightHandSides],
  ["Solvers", solvers],
  ["Preconditioners", preconditioners],
])("%s", (heading, registry) => {
  const rows = tableOf(heading);

  test("each is there once, and no other", () => {
    expect(sorted(rows.flatMap(({ ids }) => ids))).toEqual(idsOf(registry.all));
  });

  test.each(rows.flatMap(({ ids, cells }) => ids.map((id) => [id, cells[0]])))("the fields of %s", (id, text) => {
    const fields = Object.entries(registry.of({ id }).parameters).filter(([name]) => name !== COMMON[heading]);
    for (const [name, parameter] of fields) expectField(text, name, parameter);
    // The first sentence lists the fields, and later ones may name anything.
    const known = fields.flatMap(([name, { options = {}, auto }]) => [name, auto && "auto", ...Object.keys(options)]);
    expect(wordsIn(text.split(". ")[0]).filter((word) => /^[\w-]+$/.test(word) && !known.includes(word))).toEqual([]);
  });
});

test("the vectors that can be a start", () => {
  const marked = tableOf("Vectors").filter(({ cells }) => cells[1] === "yes");
  expect(sorted(marked.flatMap(({ ids }) => ids))).toEqual(idsOf(CATALOGUE.starts.all));
});

test("the problems of each kind", () => {
  const kindOf = (id) => tableOf("Kinds of problem").find(({ cells }) => wordsIn(cells[0]).includes(id))?.ids[0];
  for (const { id, kind } of problems.all) expect(kindOf(id), id).toBe(kind);
});

const sharedAs = (registry, name) => registry.all.flatMap(({ parameters }) => parameters[name] ?? []);

test("the orderings, with the default first", () => {
  const listed = tableOf("Orderings").flatMap(({ ids }) => ids);
  for (const { default: initial, options } of sharedAs(problems, COMMON.Problems))
    expect([listed[0], sorted(listed)]).toEqual([initial, sorted(Object.keys(options))]);
});

test("the solvers' sweeps", () => {
  const text = page.split("\n\n").find((each) => each.includes("Every other solver"));
  for (const parameter of sharedAs(solvers, COMMON.Solvers)) expectField(text, COMMON.Solvers, parameter);
});

test.each(Object.entries(SOURCES))("the sources of the region `%s`", (kind, sources) => {
  const item = page.split("\n- ").find((each) => each.startsWith(`\`${kind}\`:`));
  const listed = Array.from(item.matchAll(/`"([\w-]+)"`/g), ([, source]) => source);
  expect(sorted(["auto", ...listed])).toEqual(sorted(Object.keys(sources)));
});
