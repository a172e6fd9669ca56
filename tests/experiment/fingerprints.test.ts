import { createHash } from "node:crypto";
import { expect, test } from "vitest";
import { withoutUnusedFiles } from "../../src/experiment/experiment.ts";
import { decodeLink, encodeLink } from "../../src/experiment/link.ts";
import { readExperiment } from "../../src/experiment/schema/read.ts";
import { InputError, run } from "../../src/library.ts";
import { messageOf } from "../../src/numerics/errors.ts";
import { fingerprintOfBlob } from "../../src/ui/files/blobs.ts";

const sha256 = (content) => createHash("sha256").update(content).digest("hex");
const DISK = { A: "2 0\n0 4", b: Buffer.from("2\n−8") };
const experiment = {
  version: 1,
  problem: { id: "file", path: "A" },
  rhs: { id: "file", path: "b" },
  runs: [{ solver: { id: "cg" } }],
  fingerprints: { A: sha256(DISK.A), b: sha256(DISK.b).toUpperCase() },
};
const solve = (given, disk) => run(given, { readFile: (path) => disk[path], solution: true }).runs[0].solution;
const near = (values) => values.map((value) => expect.closeTo(value, 12));

test("files with the recorded fingerprints are solved, and any are where none is recorded", () => {
  expect(solve(experiment, DISK)).toEqual(near([1, -2]));
  expect(solve({ ...experiment, fingerprints: undefined }, { ...DISK, b: "4 4" })).toEqual(near([2, 1]));
});

test.each([
  ["A", "1 0\n0 1"],
  ["b", "4 4"],
])("another %s is refused, with the way to go on", (path, other) => {
  const attempt = () => solve(experiment, { ...DISK, [path]: other });
  expect(attempt).toThrow(InputError);
  expect(attempt).toThrow(new RegExp(`“${path}” is not the file .*${sha256(other)}.*fingerprints`));
});

test("a link keeps the fingerprints, which go with their files", () => {
  const read = decodeLink(encodeLink(readExperiment(experiment)));
  expect(read.fingerprints).toEqual({ A: sha256(DISK.A), b: sha256(DISK.b) });
  expect(withoutUnusedFiles({ ...read, rhs: { id: "ones" } }).fingerprints).toEqual({ A: sha256(DISK.A) });
  expect(() => readExperiment({ ...experiment, fingerprints: { A: "12ab" } })).toThrow(/^fingerprints.A: .*SHA-256/);
});

test("a file that is hashed in pieces has the same fingerprint", async () => {
  const bytes = Uint8Array.from({ length: 2_500_001 }, (_, i) => i % 251);
  expect(await fingerprintOfBlob(new Blob([bytes]))).toBe(sha256(bytes));
});

test.each([
  [null, "No cause was given"],
  [undefined, "No cause was given"],
  [new Error(""), "No cause was given"],
  [new Event("error"), "No cause was given"],
  [new DOMException("", "UnknownError"), "UnknownError"],
  [new RangeError("Too long"), "Too long"],
  ["Too long", "Too long"],
])("the message of %s is in words", (error, message) => expect(messageOf(error)).toBe(message));
