import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { parseSync, Visitor } from "vite";
import { expect, test } from "vitest";
import { asinh, atanh, log, log10, log1p } from "../../src/numerics/elementary/logarithms.ts";
import { exp, hypot, pow } from "../../src/numerics/elementary/powers.ts";
import { acos, atan, cos, sin, tan } from "../../src/numerics/elementary/trigonometry.ts";

const OURS = { acos, asinh, atan, atanh, cos, exp, hypot, log, log10, log1p, pow, sin, tan };
const EDGES = [
  0,
  5e-324,
  1e-310,
  1e-9,
  0.5,
  1 - 2 ** -53,
  1,
  1 + 2 ** -52,
  2,
  3,
  10,
  709.78,
  745.1,
  1074,
  Infinity,
  NaN,
];

/** Pairs of arguments: the edges, and numbers of many sizes that are made by exact arithmetic. */
function* pairs() {
  const edges = EDGES.flatMap((x) => [x, -x]);
  for (const x of edges) for (const y of edges) yield [x, y];
  let seed = 1;
  const draw = () => (2 * (seed = (16807 * seed) % 2147483647)) / 2147483647 - 1;
  for (let i = 0; i < 5000; i++) {
    for (const size of [1e-7, 1e-3, 1, 3, 40, 800, 8e5]) yield [size * draw(), 9 * draw()];
    yield [1 + 1e-6 * draw(), 1e8 * draw()];
    yield [(Math.PI * i) / 24, i % 7];
  }
}

function digestOf(f) {
  const values = [...pairs()].map(([x, y]) => f(x, y));
  const text = values.map((value) => (Object.is(value, -0) ? "-0" : value)).join();
  return createHash("sha256").update(text).digest("hex").slice(0, 12);
}

/** `digestOf(Math[name])` in Node 20.20 on x86-64. */
const NODE_20 = {
  acos: "0e96deca18a6",
  asinh: "79f7c725189d",
  atan: "8f69ba1dffc6",
  atanh: "dd952d08f1af",
  cos: "5602030cb1df",
  exp: "91a50f9869f4",
  hypot: "20ba618ac1dc",
  log: "b9de96fb5ab5",
  log10: "b3ddc5d708ea",
  log1p: "e3a7908a0cc9",
  pow: "c1a170983397",
  sin: "c9556986eb78",
  tan: "0ce2cf5a4c02",
};

test.each(Object.keys(OURS))("%s gives the bits of Node 20", (name) => {
  expect(digestOf(OURS[name])).toBe(NODE_20[name]);
});

test("a huge angle is reduced by the true π", () => {
  // K. C. Ng, "Argument reduction for huge arguments: good to the last bit".
  expect(sin(1e22)).toBeCloseTo(-0.8522008497671888, 15);
  expect(cos(1e22)).toBeCloseTo(0.5232147853951389, 15);
  for (const x of [823_550, 2.4e6, -1e15, 1e200, Number.MAX_VALUE]) expect(sin(x)).toBeCloseTo(Math.sin(x), 15);
});

/** What the language defines to the last bit, beside its constants. */
const EXACT = /^(abs|ceil|clz32|floor|fround|imul|max|min|round|sign|sqrt|trunc|[A-Z\d_]+)$/;

function leftToEngine(path, text) {
  const found = [];
  const note = ({ start, end }) => found.push(`${path}: ${text.slice(start, end)}`);
  // Every engine gets a square and a whole power of two right.
  const isSafe = ({ left, right }) => right.value === 2 || (left.value === 2 && Number.isInteger(right.value));
  new Visitor({
    BinaryExpression: (node) => node.operator === "**" && !isSafe(node) && note(node),
    AssignmentExpression: (node) => node.operator === "**=" && note(node),
    MemberExpression: (node) => node.object.name === "Math" && !EXACT.test(node.property.name) && note(node),
    VariableDeclarator: (node) => node.init?.name === "Math" && note(node),
  }).visit(parseSync(path, text).program);
  return found;
}

test("the numerics take these functions from numerics/elementary, never from the engine", () => {
  expect(leftToEngine("a.ts", "f(10 ** x, Math.cbrt(x), x ** 2, 2 ** 9, Math.PI); const { sin } = Math;")).toHaveLength(
    3,
  );
  const paths = ["src/numerics", "src/matrix-files", "src/experiment/running"].flatMap((folder) =>
    readdirSync(folder, { recursive: true, encoding: "utf8" }).map((name) => `${folder}/${name}`),
  );
  const sources = paths.filter((path) => path.endsWith(".ts"));
  expect(sources.flatMap((path) => leftToEngine(path, readFileSync(path, "utf8")))).toEqual([]);
});
