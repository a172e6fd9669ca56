import type { StoreApi } from "zustand/vanilla";
import type { Figure } from "./figure.ts";

export interface Shown {
  readonly figure?: Figure;
  /** It is that of the experiment as it is now. */
  readonly isCurrent: boolean;
  /** Another figure is likely to follow soon. */
  readonly isMoving: boolean;
}

/** One figure after another. Whoever shows them follows this, and not React, which would be too slow for a drag. */
export type Showing = StoreApi<Shown>;

/** Setting an attribute to what it is would still have styles worked out anew. */
export function setAttributes(element: Element, values: Readonly<Record<string, string | number | boolean>>): void {
  for (const [name, value] of Object.entries(values))
    if (element.getAttribute(name) !== String(value)) element.setAttribute(name, String(value));
}
