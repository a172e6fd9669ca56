import { expect, test } from "vitest";
import { parseComplex, parseNumber } from "../../src/matrix-files/numbers.ts";
import { decodeText } from "../../src/matrix-files/text.ts";
import { InputError } from "../../src/numerics/errors.ts";

test.each([
  [" 42 ", 42],
  ["4.", 4],
  ["-.5", -0.5],
  ["+2.5E0", 2.5],
  ["−1e−6", -1e-6],
  ["–3", -3],
  ["1D+00", 1],
  ["2.5d-1", 0.25],
  ["0,5", 0.5],
  ["0,001", 0.001],
  ["1,5e-3", 0.0015],
  ["1,250e3", 1250],
  ["1234,567", 1234.567],
  ["1.000", 1],
  ["1,000.5", 1000.5],
  ["1.000,5", 1000.5],
  ["1,000,000", 1e6],
  ["1.000.000", 1e6],
  ["10 000", 1e4],
  ["1\u202f000,25", 1000.25],
  ["1'000", 1000],
  ["1/4", 0.25],
  ["10^-6", 1e-6],
  ["10⁻⁶", 1e-6],
  ["-10²", -100],
  ["2.5×10³", 2500],
  ["１２", 12],
  ["\u200e7", 7],
])("%j is %d", (text, value) => expect(parseNumber(text)).toBe(value));

test.each([
  ["1,000", /ambiguous.*“1000” or “1.000”/],
  ["-12,345", /ambiguous/],
  ["", /missing/],
  ["NaN", /not a finite/],
  ["-Inf", /not a finite/],
  ["1e999", /double precision/],
  ["1/0", /finite/],
  ["2i", /complex/],
  ...["0x10", "1 2", "1.2.3", "1,2,3", "5%", "(5)", "2²", "1e", "1-2", "--1", ".", "1,", "3 m", "1/2/2024"].map(
    (text) => [text, /not a number/],
  ),
])("%j is refused", (text, message) => {
  expect(() => parseNumber(text)).toThrow(InputError);
  expect(() => parseNumber(text)).toThrow(message);
});

test.each([
  ["1+2i", 1, 2],
  ["(1-2j)", 1, -2],
  ["1.0 - 2.0im", 1, -2],
  ["-2.5j", 0, -2.5],
  ["1e-3-2e+2i", 0.001, -200],
  ["1e-3i", 0, 0.001],
  ["3-i", 3, -1],
  ["0,5+1,5i", 0.5, 1.5],
  ["(1+-2j)", 1, -2],
  ["1+2*I", 1, 2],
])("%j is complex", (text, re, im) => expect(parseComplex(text)).toEqual({ re, im }));

test("text is decoded whatever its encoding", () => {
  const text = "Größe – 1,5 €\r\n";
  for (const mark of ["", "\ufeff"]) {
    const utf16 = () => Buffer.from(mark + text, "utf16le");
    for (const bytes of [Buffer.from(mark + text), utf16(), utf16().swap16()]) expect(decodeText(bytes)).toBe(text);
  }
  expect(decodeText(Buffer.from("Gr\xf6\xdfe \x96 1,5 \x80\r\n", "latin1"))).toBe(text);
  expect(decodeText(new Uint8Array())).toBe("");
});
