import { expect, test } from "vitest";
import { fileOf, matrix, messageFor, rowsOf, vectorOf } from "./support.ts";

const market = (text) => `%%MatrixMarket matrix ${text.replaceAll("|", "\n")}\n`;

test("spaces, letter case, Windows line ends, blank lines and tabs change nothing", () => {
  const text =
    "  %%MatrixMarket MATRIX Coordinate Real General\r\n%\r\n\r\n 2 2  3\r\n1 1 4.\r\n\r\n2\t1\t-.5\r\n2 2 2.5E0";
  expect(rowsOf(text)).toEqual(matrix("4 0; -0.5 2.5"));
  for (const mark of ["", "\ufeff"]) {
    const utf16 = () => Buffer.from(mark + text, "utf16le");
    for (const content of [mark + text, Buffer.from(mark + text), utf16(), utf16().swap16()]) {
      expect(rowsOf(content)).toEqual(matrix("4 0; -0.5 2.5"));
    }
  }
});

test("a file with too few entries gives both counts", () => {
  expect(messageFor("%%MatrixMarket matrix coordinate real general\n3 3 3\n1 1 2\n2 2 5\n")).toMatch(
    /^Matrix, line 4: 3 entries were declared in line 2, but 2 found/,
  );
});

test("a banner with one % is accepted, and a pattern's diagonal is not doubled", () => {
  const text = "%MatrixMarket matrix coordinate pattern symmetric\n3 3 2\n2 1\n3 3\n";
  expect(rowsOf(text)).toEqual(matrix("0 1 0; 1 0 0; 0 0 1"));
});

test.each([
  ["coordinate integer general|2 3 2|2 3 7|1 2 -1", "0 -1 0; 0 0 7"],
  ["coordinate real symmetric|2 2 2|1 2 3|2 2 1D+00", "0 3; 3 1"],
  ["coordinate real symmetric|3 3 2|1 2 3|3 1 4", "0 3 4; 3 0 0; 4 0 0"],
  ["coordinate real skew-symmetric|2 2 1|2 1 −3", "0 3; -3 0"],
  ["coordinate complex hermitian|2 2 2|1 1 5 0|2 1 1 2", "5 1:-2; 1:2 0"],
  ["coordinate complex symmetric|2 2 1|2 1 1 2", "0 1:2; 1:2 0"],
  ["coordinate complex skew-symmetric|2 2 1|2 1 1 2", "0 -1:-2; 1:2 0"],
  ["coordinate real general|1 2 2|1 1 0,5|1;2;1,5 % a remark", "0.5 1.5"],
  ["coordinate real general|1,2,1|1, 2, 1.5", "0 1.5"],
  ["coordinate real general|2 2 0", "0 0; 0 0"],
  ["array real general|2 3|1|2|3|4|5|6", "1 3 5; 2 4 6"],
  ["array real symmetric|3 3|1|2|3|4|5|6", "1 2 3; 2 4 5; 3 5 6"],
  ["array real skew-symmetric|3 3|1|2|3", "0 -1 -2; 1 0 -3; 2 3 0"],
  ["array complex hermitian|2 2|1 0|2 3|4 0", "1 2:-3; 2:3 4"],
])("%s", (text, rows) => expect(rowsOf(market(text))).toEqual(matrix(rows)));

test("stored zeros count, and repeats add up", () => {
  const file = fileOf(market("coordinate real symmetric|% name: Mine/small|2 2 3|2 1 0|1 1 1|1 1 2"));
  expect([...file.matrix.re]).toEqual([3, 0, 0]);
  expect(file).toMatchObject({ title: "Mine/small", format: "Matrix Market (coordinate real symmetric)" });
  expect(file.notes).toEqual([expect.stringMatching(/added up \(1 repeat\)/)]);
  expect(fileOf(market("array real general|2 1|0|1")).matrix.rowStart[2]).toBe(2);
});

test.each([
  ["coordinate real", /line 1: The header ends where one of these belongs: general/],
  ["coordinate reel general", /line 1: .*“reel”/],
  ["array pattern general|1 1", /line 1: An array needs values/],
  ["coordinate real general", /ends before the line with the matrix's size/],
  ["coordinate real general|2 2|1 1 1", /line 2: .*3 numbers \(rows, columns, entries\)/],
  ["coordinate real general|0 0 0", /line 2: The matrix is empty/],
  ["coordinate real general|2 2 1|1 1 1|2 2 1", /line 4: 1 entry was declared in line 2, but more follow/],
  ["coordinate real general|2 2 1|0 1 1", /line 3: The row index “0” must be a whole number from 1 to 2/],
  ["coordinate real general|2 2 1|1 3 1", /line 3: The column index “3”/],
  ["coordinate real general|2 2 1|1.5 1 1", /line 3: The row index “1.5”/],
  ["coordinate real general|2 2 1|1 1 1 2", /line 3: .*3 numbers/],
  ["coordinate real general|2 2 1|1 1,5", /line 3: .*3 numbers/],
  ["coordinate pattern general|2 2 1|1 1 5", /line 3: .*2 numbers/],
  ["coordinate real general|2 2 1|1 1 nan", /line 3: “nan” is not a finite number/],
  ["coordinate real general|2 2 1|1 1 0x10", /line 3: “0x10” is not a number/],
  ["coordinate real general|2 2 1|1 1 1,250", /line 3: “1,250” is ambiguous/],
  ["coordinate real general|2 2 2|1 1 1e308|1 1 1e308", /entry \(1, 1\) add up to more than/],
  ["coordinate real symmetric|2 3 0", /line 2: A symmetric matrix must be square/],
  ["coordinate real symmetric|2 2 2|2 1 5|1 2 5", /line 4: .*would count twice/],
  ["coordinate real skew-symmetric|2 2 1|1 1 5", /line 3: Entry \(1, 1\) must be zero/],
  ["coordinate complex hermitian|2 2 1|2 2 5 1", /line 3: Entry \(2, 2\) must be real/],
  ["array real general|2 2|1 2|3 4", /line 3: .*1 number/],
  ["coordinate real general|2000001 5 1", /line 2: .*limit of 2,000,000 unknowns/],
  ["coordinate real general|9000 9000 30000001", /line 2: .*limit of 30,000,000 nonzeros/],
  ["coordinate real symmetric|9000 9000 16000000", /line 2: .*limit of 30,000,000 nonzeros/],
  ["array real general|6000 6000", /line 2: .*limit of 30,000,000 nonzeros/],
])("%s is refused", (text, message) => expect(messageFor(market(text))).toMatch(message));

test("a vector is a row or a column, dense or sparse", () => {
  expect(vectorOf(market("array real general|3 1|1|0|2"))).toEqual([1, 0, 2]);
  expect(vectorOf(market("coordinate real general|1 3 1|1 2 5"))).toEqual([0, 5, 0]);
  expect(vectorOf(market("coordinate complex general|1 2 1|1 2 5 1"))).toEqual(matrix("0 5:1")[0]);
  expect(vectorOf("%%MatrixMarket vector coordinate real general\n3 1\n2 5\n")).toEqual([0, 5, 0]);
  expect(messageFor(market("coordinate real general|2 2 0"), vectorOf)).toMatch(/^Vector: .*2 × 2 matrix/);
});
