import { printParseErrorCode, visit } from "jsonc-parser";
import { plainCharacters } from "../../matrix-files/numbers.ts";
import { decodeText, quote } from "../../matrix-files/text.ts";
import { InputError } from "../../numerics/errors.ts";

/** Deeper than any experiment, and shallow enough for a recursive parser. */
const DEEPEST = 64;

/**
 * JSON as people save it: in any encoding, and with numbers such as −1D+00. A mistake is reported with its line, counted
 * from `firstLine`.
 */
export function parseJson(content: Uint8Array | string, name: string, firstLine = 1): unknown {
  const text = withPlainNumbers((typeof content === "string" ? content : decodeText(content)).replace(/^\ufeff/, ""));
  if (text.trim() === "") throw new InputError(`${name} is empty.`);
  const complain = (line: number, message: string): never => {
    throw new InputError(`${name}, line ${firstLine + line}: ${message}`);
  };
  const open: Set<string>[] = [];
  const enter = (_offset: number, _length: number, line: number): void => {
    if (open.push(new Set()) > DEEPEST) complain(line, "the brackets are nested too deep.");
  };
  const leave = (): void => void open.pop();
  visit(
    text,
    {
      onObjectBegin: enter,
      onArrayBegin: enter,
      onObjectEnd: leave,
      onArrayEnd: leave,
      onObjectProperty(field, _offset, _length, line) {
        if (open.at(-1)!.has(field)) complain(line, `the field ${quote(field)} is given twice.`);
        open.at(-1)!.add(field);
      },
      onError(code, offset, _length, line) {
        const cause = printParseErrorCode(code)
          .replace(/\B[A-Z]/g, " $&")
          .toLowerCase();
        const place = offset < text.length ? quote(text.slice(offset, offset + 20).split(/[\r\n]/)[0]) : "the end";
        complain(line, `this is not valid JSON: ${cause} at ${place}.`);
      },
    },
    { disallowComments: true },
  );
  return JSON.parse(text);
}

/** Rewrites what stands outside the strings. */
function withPlainNumbers(text: string): string {
  const pieces: string[] = [];
  for (let at = 0; at < text.length;) {
    const start = text.indexOf('"', at);
    const outside = text.slice(at, start < 0 ? undefined : start);
    pieces.push(
      plainCharacters(outside)
        .replaceAll("\u00a0", " ")
        .replace(/(?<=\d)[dD](?=[+-]?\d)/g, "e"),
    );
    if (start < 0) break;
    for (at = start + 1; at < text.length && text[at] !== '"';) at += text[at] === "\\" ? 2 : 1;
    pieces.push(text.slice(start, ++at));
  }
  return pieces.join("");
}
