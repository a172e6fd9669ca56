// A .m file goes into the editor.
import { decodeText } from "../../matrix-files/text.ts";
import { InputError } from "../../numerics/errors.ts";
import { LIMITS } from "../../numerics/limits.ts";
import { bytesOf } from "../files/blobs.ts";
import { TOO_LONG } from "./actions.ts";

export async function readScript(file: File): Promise<string> {
  const text = file.size <= 4 * LIMITS.scriptCharacters && decodeText(await bytesOf(file)).replace(/\r\n?/g, "\n");
  if (text === false || text.length > LIMITS.scriptCharacters)
    throw new InputError(`${file.name} is too long. ${TOO_LONG}`);
  if (text.includes("\0")) throw new InputError(`${file.name} is not text.`);
  return text;
}
