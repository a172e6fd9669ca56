import { InputError } from "../../numerics/errors.ts";

/** At four bytes a pixel, its table is small enough to travel in a link. */
const MOST_PIXELS = 12_000;
const LONGEST = 256;

export function isPhoto({ type, name }: File): boolean {
  return type.startsWith("image/") || /\.(png|jpe?g|gif|webp|avif|bmp|heic)$/i.test(name);
}

/** A photo, shrunk, as a CSV table of grey levels from 0 to 255 with its top row first. */
export async function greyLevelsOf(file: File): Promise<string> {
  const bitmap = await createImageBitmap(file).catch(() => {
    throw new InputError(`${file.name}: The browser cannot read this picture. Save it as JPEG or PNG.`);
  });
  const sides = [bitmap.width, bitmap.height];
  const scale = Math.min(1, Math.sqrt(MOST_PIXELS / (sides[0] * sides[1])), LONGEST / Math.max(...sides));
  const [width, height] = sides.map((side) => Math.max(2, Math.floor(scale * side)));
  const pen = Object.assign(document.createElement("canvas"), { width, height }).getContext("2d")!;
  // What is transparent becomes white.
  Object.assign(pen, { fillStyle: "white", imageSmoothingQuality: "high" }).fillRect(0, 0, width, height);
  pen.drawImage(bitmap, 0, 0, width, height);
  bitmap.close();
  const { data } = pen.getImageData(0, 0, width, height);
  const grey = (at: number): number => Math.round(0.299 * data[at] + 0.587 * data[at + 1] + 0.114 * data[at + 2]);
  const row = (y: number): string => Array.from({ length: width }, (_, x) => grey(4 * (x + width * y))).join();
  return Array.from({ length: height }, (_, y) => `${row(y)}\n`).join("");
}
