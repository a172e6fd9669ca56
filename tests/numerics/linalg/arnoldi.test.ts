import { expect, test } from "vitest";
import { Arnoldi } from "../../../src/numerics/linalg/krylov/arnoldi.ts";
import { euclidean, ORTHOGONALISATIONS, weightedBy } from "../../../src/numerics/linalg/krylov/gram-schmidt.ts";
import { ledgerOf } from "../../../src/numerics/linalg/meter.ts";
import { stream } from "../../../src/numerics/linalg/random.ts";
import { Space } from "../../../src/numerics/linalg/space.ts";
import { valuesFromJson } from "../../../src/numerics/linalg/values.ts";
import { noWork } from "../../../src/numerics/linalg/work.ts";
import { finish } from "../../../src/numerics/task.ts";
import { backends } from "../../support/backends.ts";
import { range } from "../../support/numerics.ts";
import { apply, distance, dot, minus, modulus, pairsOf } from "../../support/oracle.ts";

const [n, random] = [8, stream(3)];
const K = range(n, () => range(n, () => [random(), random()]));
const r = range(n, () => [random(), random()]);
const diagonal = (entry) => range(n, (i) => range(n, (j) => [i === j ? entry(i) : 0, 0]));

function processWith(innerOf) {
  const space = new Space(backends.wasm(), n, true, ledgerOf(noWork()));
  const mapOf = (rows) =>
    function* (v, out) {
      space.write(valuesFromJson(apply(rows, pairsOf(space.read(v)))), out);
    };
  const arnoldi = new Arnoldi(space, innerOf(space, mapOf));
  return { space, arnoldi, mapOf, beta: finish(arnoldi.start(space.vectorOf(valuesFromJson(r)))) };
}

const weighted = (entry, sign) => (space, mapOf) => weightedBy(space, mapOf(diagonal(entry)), sign);

test.each([
  ...Object.entries(ORTHOGONALISATIONS).map(([name, method]) => [name, () => 1, (space) => euclidean(space, method)]),
  ["weighted", (i) => i + 1, weighted((i) => i + 1, 1)],
  ["weighted by a negative matrix", (i) => i + 1, weighted((i) => -i - 1, -1)],
])("KV = VH for a V that is orthonormal: %s", (_, weight, innerOf) => {
  const { space, arnoldi, mapOf, beta } = processWith(innerOf);
  const inner = (v, w) => dot(v, apply(diagonal(weight), w));
  expect(beta).toBeCloseTo(Math.sqrt(inner(r, r)[0]), 13);
  const H = range(5, () => finish(arnoldi.step(mapOf(K))));
  arnoldi.normalise();
  const V = arnoldi.V.map((v) => pairsOf(space.read(v)));
  expect(V).toHaveLength(6);
  V.forEach((v, i) =>
    V.forEach((w, j) => expect(modulus(minus(inner(v, w), [Number(i === j), 0]))).toBeLessThan(1e-13)),
  );
  H.forEach(({ h, norm }, k) => {
    const rows = range(n, (i) => V.slice(0, k + 2).map((v) => v[i]));
    const column = [...h.map(({ re, im }) => [re, im]), [norm, 0]];
    expect(distance(apply(rows, column), apply(K, V[k]))).toBeLessThan(1e-13);
  });
});

test("the Krylov space of a matrix with two eigenvalues ends after two steps", () => {
  const { arnoldi, mapOf } = processWith((space) => euclidean(space, ORTHOGONALISATIONS.twice));
  const map = mapOf(diagonal((i) => 1 + 2 * (i % 2)));
  expect(range(2, () => finish(arnoldi.step(map)).isLast)).toEqual([false, true]);
});

test("a weight with the wrong sign gives a negative norm", () => {
  expect(processWith(weighted(() => -1, 1)).beta).toBeCloseTo(-Math.sqrt(dot(r, r)[0]), 13);
});

test("the automatic Gram–Schmidt stays orthogonal when a heavy cancellation follows a milder one", () => {
  const { space, arnoldi, mapOf } = processWith((own) => euclidean(own, ORTHOGONALISATIONS.auto));
  for (const share of [1e-9, 1e-14, 1, 1]) {
    const nearIdentity = K.map((row, i) => row.map(([re, im], j) => [share * re + Number(i === j), share * im]));
    finish(arnoldi.step(mapOf(nearIdentity)));
  }
  const V = arnoldi.V.slice(0, 4).map((v) => pairsOf(space.read(v)));
  V.forEach((v, i) => V.slice(0, i).forEach((w) => expect(modulus(dot(v, w))).toBeLessThan(1e-5)));
});
