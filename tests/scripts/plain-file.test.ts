import { expect, test } from "vitest";
import { plainHeader } from "../../src/experiment/scripts/plain-file.ts";
import { readMatrix } from "../../src/matrix-files/read.ts";
import { finish } from "../../src/numerics/task.ts";
import { FILES, SPELLINGS } from "./experiments.js";

// `npm run check-exports` gives the same files to SciPy and Octave.
test.each(Object.keys(SPELLINGS))("a script is left to read %s only if it is plain", (path) => {
  const header = plainHeader({ path, content: FILES[path] });
  const isComplex = finish(readMatrix(FILES[path], path)).matrix.im !== undefined;
  expect(header !== undefined && (header.field === "complex") === isComplex).toBe(path.startsWith("plain"));
});

test("an odd line is found wherever it lies in a long file", () => {
  const head = "%%MatrixMarket matrix coordinate real general\n1 1 1\n";
  const withLine = (line, at) => `${head}${"1 1 2.5\n".repeat(at)}${line}\n${"1 1 2.5\n".repeat(200)}`;
  for (const at of [0, 2 ** 17 - 1, 2 ** 17, 2 ** 17 + 1, 2 ** 17 + 125]) {
    expect(plainHeader({ path: "A.mtx", content: withLine("1 1 12.5", at) })).toBeDefined();
    expect(plainHeader({ path: "A.mtx", content: withLine("1 1 +2.5", at) })).toBeUndefined();
  }
});
