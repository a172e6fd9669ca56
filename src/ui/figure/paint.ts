import { channelsOf, type Palette } from "../theme.ts";
import type { Paint } from "./figure.ts";

export function cssColour({ colour, opacity = 1, tint = 1 }: Paint, palette: Palette): string {
  const paper = channelsOf(palette.paper);
  const mixed = channelsOf(palette[colour]).map((channel, i) => Math.round(tint * channel + (1 - tint) * paper[i]));
  return `rgba(${mixed.join(",")},${opacity})`;
}
