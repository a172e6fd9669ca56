import { pack } from "../../experiment/link.ts";
import { decodeText } from "../../matrix-files/text.ts";
import { bytesOf } from "../files/content.ts";
import { goTo } from "../state/address.ts";

export async function openLessonFile(file: File): Promise<void> {
  goTo(`#lesson-file=${pack(decodeText(await bytesOf(file)))}`);
}
