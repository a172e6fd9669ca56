/** Every computer that shows slides has one of these, and they share their widths. */
export const SLIDE_FONT = 'Helvetica, Arial, "Liberation Sans", sans-serif';

/** XML has no way to write control characters or half a surrogate pair. */
export function xmlSafe(text: string): string {
  return text.replace(/(?![\t\n\r])[\p{Cc}\p{Cs}\uFFFE\uFFFF]/gu, "");
}

/** Strings become text nodes, so a user's label cannot become markup. */
export function element(
  name: string,
  attributes: Record<string, string | number>,
  ...children: (Node | string)[]
): SVGElement {
  const created = document.createElementNS("http://www.w3.org/2000/svg", name);
  for (const [attribute, value] of Object.entries(attributes)) created.setAttribute(attribute, String(value));
  created.append(...children.map((child) => (typeof child === "string" ? xmlSafe(child) : child)));
  return created;
}

export interface Type {
  readonly size: number;
  readonly colour: string;
  readonly isBold?: boolean;
}

export function textAt(x: number, baseline: number, text: string, { size, colour, isBold }: Type): SVGElement {
  return element("text", { x, y: baseline, fill: colour, "font-size": size, "font-weight": isBold ? 700 : 400 }, text);
}

let pen: CanvasRenderingContext2D | undefined;

export function widthOf(text: string, { size, isBold }: Type): number {
  pen ??= document.createElement("canvas").getContext("2d")!;
  pen.font = `${isBold ? 700 : 400} ${size}px ${SLIDE_FONT}`;
  return pen.measureText(text).width;
}

/** Breaks at spaces, and inside a word only if it is too long for a line. */
export function wrap(text: string, type: Type, width: number): string[] {
  return text.split("\n").flatMap((paragraph) => {
    const words = paragraph.split(/(?<= )/).flatMap((word) => (widthOf(word, type) > width ? Array.from(word) : word));
    const lines: string[] = [];
    for (const word of words) {
      if (lines.length > 0 && widthOf((lines.at(-1) + word).trimEnd(), type) <= width) lines[lines.length - 1] += word;
      else lines.push(word);
    }
    return lines.map((line) => line.trimEnd()).filter(Boolean);
  });
}

export function svgBlob(svg: SVGElement): Blob {
  return new Blob([new XMLSerializer().serializeToString(svg)], { type: "image/svg+xml" });
}

/** Pixels of a PNG for each unit of the SVG. */
const DENSITY = 2;

export async function pngBlob(svg: SVGElement): Promise<Blob> {
  const image = Object.assign(new Image(), { src: URL.createObjectURL(svgBlob(svg)) });
  try {
    await image.decode();
    const canvas = new OffscreenCanvas(DENSITY * image.width, DENSITY * image.height);
    canvas.getContext("2d")!.drawImage(image, 0, 0, canvas.width, canvas.height);
    return await canvas.convertToBlob({ type: "image/png" });
  } finally {
    URL.revokeObjectURL(image.src);
  }
}
