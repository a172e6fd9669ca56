import { deflateSync, Inflate, strToU8 } from "fflate";
import { InputError } from "../numerics/errors.ts";
import { formatBytes } from "../numerics/format.ts";
import { LIMITS } from "../numerics/limits.ts";
import { fromBase64, toBase64 } from "./base64.ts";
import type { Experiment } from "./experiment.ts";
import { parseJson } from "./schema/json.ts";
import { readExperiment } from "./schema/read.ts";
import { withoutDefaults } from "./schema/write.ts";

const DAMAGED = "This link is damaged or cut short. Ask for it again, and copy all of it.";
/** Deflate expands at most a thousandfold, so a piece of this size cannot overshoot the limit by much. */
const PIECE = 1024;

/** Text as a link carries it: raw deflate, in base64url without padding. */
export function pack(text: string): string {
  const bytes = strToU8(text);
  if (bytes.length > LIMITS.linkBytes) throw tooLarge();
  return toBase64(deflateSync(bytes, { level: 9 }))
    .replaceAll("+", "-")
    .replaceAll("/", "_")
    .replaceAll("=", "");
}

export function unpack(packed: string): Uint8Array {
  const bytes = fromBase64(packed);
  if (!bytes?.length) throw new InputError(DAMAGED);
  const pieces: Uint8Array[] = [];
  let length = 0;
  const inflate = new Inflate((piece) => {
    if ((length += piece.length) > LIMITS.linkBytes) throw tooLarge();
    pieces.push(piece);
  });
  try {
    for (let at = 0; at < bytes.length; at += PIECE)
      inflate.push(bytes.subarray(at, at + PIECE), at + PIECE >= bytes.length);
  } catch (error) {
    throw error instanceof InputError ? error : new InputError(DAMAGED);
  }
  const whole = new Uint8Array(length);
  pieces.reduce((at, piece) => (whole.set(piece, at), at + piece.length), 0);
  return whole;
}

function tooLarge(): InputError {
  return new InputError(
    `A link may hold at most ${formatBytes(LIMITS.linkBytes)}, and this is more. Use a file instead.`,
  );
}

/** What follows `#x=` in a link. */
export function encodeLink(experiment: Experiment): string {
  return pack(JSON.stringify(withoutDefaults(experiment)));
}

export function decodeLink(packed: string): Experiment {
  return readExperiment(parseJson(unpack(packed), "The link"));
}
