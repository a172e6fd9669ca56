import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { readMatrix } from "../../src/matrix-files/read.ts";
import { readSamples, recognise } from "../../src/matrix-files/samples/read.ts";
import { finish } from "../../src/numerics/task.ts";
import { range } from "../support/numerics.ts";

const X = [
  [1.5, 0],
  [-2, 3],
  [0.25, 4],
  [7, 5.5],
];
const Y = [1, 0, 0, 1];

function read(content, label) {
  const { features, labels, ...rest } = finish(readSamples(content, "data", label));
  const rows = range(features.rows, () => Array(features.cols).fill(0));
  rows.forEach((row, i) => {
    for (let at = features.rowStart[i]; at < features.rowStart[i + 1]; at++) row[features.column[at]] = features.re[at];
  });
  return { rows, labels: [...labels], ...rest };
}

const lines = (rowOf) => X.map(([a, b], i) => rowOf(a, b, Y[i], i)).join("\n");
const plain = lines((a, b, y) => `${a},${b},${y}`);
const sparse = lines((a, b, y) => `${y} 1:${a}${b ? ` 2:${b}` : ""}`);

test.each([
  ["no heading", plain],
  ["a title, a heading and units", `Trial of 2024\n\ndose,age,cured\nmg,years,-\n${plain}\n,,\n`],
  ["NumPy's heading", `# a,label,b\n${lines((a, b, y) => `${a},${y},${b}`)}`],
  ["semicolons and decimal commas", `a;b;c\r\n${plain.replaceAll(",", ";").replaceAll(".", ",")}`],
  ["tabs", plain.replaceAll(",", "\t")],
  ["spaces", `a b c\n${plain.replaceAll(",", "  ")}`],
  ["the label first", lines((a, b, y) => `${y},${a},${b}`)],
  ["words first", lines((a, b, y) => `${y ? "spam" : "ham"},${a},${b}`)],
  ["words in any case", `a,cured,b\n${lines((a, b, y, i) => `${a},${y ? (i ? "Yes" : "yes") : "no"},${b}`)}`],
  ["pandas' index", `,a,b,c\n${lines((a, b, y, i) => `${i},${a},${b},${y}`)}`],
  ["pandas' numbered columns", `0,1,2\n${plain}`],
  ["R's names", `"a" "b" "c"\n${lines((a, b, y, i) => `"${i + 1}" ${a} ${b} ${y}`)}`],
  ["a column of ids", `id,a,b,c\n${lines((a, b, y, i) => `${900 + 7 * i},${a},${b},${y}`)}`],
  ["an empty column", lines((a, b, y) => `${a},,${b},${y}`)],
  ["gzip", gzipSync(plain)],
  ["LIBSVM", sparse],
  ["LIBSVM with comments and qid", `# made today\n${lines((a, b, y) => `${y} qid:3 1:${a} 2:${b} # 9:9`)}`],
  ["LIBSVM from 0, unsorted", lines((a, b, y) => `${y}\t1:${b}\t0:${a} \r`)],
  ["LIBSVM, packed", gzipSync(sparse)],
])("%s", (_, content) => {
  expect(read(content)).toMatchObject({ rows: X, labels: Y });
});

describe("the label", () => {
  test("of a LIBSVM file cannot be chosen, and a note says so", () => {
    expect(read(sparse, "last")).toMatchObject({
      labels: Y,
      notes: expect.arrayContaining([expect.stringMatching(/label first/)]),
    });
  });

  const table = `dose,Weight,age\n${lines((a, b, _, i) => `${a},${i},${b}`)}`;

  test.each(["Weight", "weight", "2", 2])("may be named as %j", (label) => {
    expect(read(table, label)).toMatchObject({ rows: X, labels: [0, 1, 2, 3] });
  });

  test("is asked for where the file does not show it", () => {
    const choices = ["3", "1", "2"].map((reading) => expect.objectContaining({ reading }));
    expect(() => read(table)).toThrow(expect.objectContaining({ choices }));
    expect(() => read(lines((a, _, y) => `${y},${a},${1 - y}`))).toThrow("column 1 and column 3 could both be it");
    expect(() => read(`sex,a,price\n${lines((a, b, y) => `${y},${a},${b}`)}`)).toThrow("not clear");
    expect(() => read(table, "height")).toThrow("There is no column “height”");
  });
});

test.each([
  ["a,b,label\n", "No sample with numbers"],
  ["colour,label\nred,yes\nblue,no\n", "No sample with numbers"],
  [`a,b,y\n${plain}\n1,,0`, "line 6: A value is missing in “b”"],
  [`a,b,y\n${plain}\n1,NA,0`, "line 6: A value is missing in “b” (“NA”)"],
  [`a,b,y\n${plain}\n1,2,`, "line 6: A value is missing in “y”"],
  [`a,b,c,y\n${plain}`, "line 2: A value is missing in “y”"],
  [`${plain}\n1,2,3,0`, "line 5: This row has 4 columns"],
  [`${plain}\n1,2x,0`, "line 5: “2x” is not a number"],
  [`${plain}\n1,1e60,0`, "past the limit of 1e50"],
  [`a,sex,label\n${lines((a, _, y) => `${a},${y ? "f" : "m"},${y}`)}`, "“sex” holds words such as “f”"],
  [`${sparse}\n1 2:1 2:3`, "line 5: The index 2 occurs twice"],
  [`${sparse}\n1:2 2:3`, "line 5: The label is missing"],
  [`${sparse}\n1,3 2:3`, "may be several labels"],
  [`${sparse}\n1 2:`, "“2:” is not a pair"],
  [`${sparse}\n1 501:1`, "line 5: The data pass the limit of 500 features"],
  [range(3, () => range(502, (j) => j + 0.5).join()).join("\n"), "line 1: The data pass the limit of 500 features"],
  ["1 1:1\n".repeat(500_002), "line 500001: The data pass the limit of 500,000 samples"],
  ["%%MatrixMarket matrix coordinate real general\n1 1 1\n1 1 1", "must be a table of text"],
  [Buffer.from("BZh91AY&SY"), "bzip2"],
])("fault %#", (content, message) => {
  expect(() => read(content)).toThrow(message);
});

test("samples are told from matrices", () => {
  const texts = [sparse, `a,b,class\n${plain}`, plain, "2 1\n1 2", "Run 12:30\n2 1\n1 2", "[1 2; 3 4; 5 6]"];
  expect(texts.map((text) => finish(recognise(text)) ?? "")).toEqual(["samples", "samples", "table", "", "", ""]);
  expect(() => finish(readMatrix(sparse, "data"))).toThrow("This is LIBSVM data");
});
