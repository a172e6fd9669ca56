import { lazy, type ComponentType } from "react";

export interface Page {
  /** The page is shown when the address has one of these fields. Its link in the header leads to the first. */
  readonly fields: readonly string[];
  readonly name: string;
  /** With one of these fields, the page shows the live lab. */
  readonly liveFields?: readonly string[];
  readonly View: ComponentType;
}

/** Every page but the lab. Each loads when it is first visited. */
export const PAGES: readonly Page[] = [
  {
    fields: ["lessons", "lesson", "lesson-file", "teach"],
    name: "Lessons",
    liveFields: ["lesson", "lesson-file"],
    View: lazy(async () => ({ default: (await import("./lessons/Lessons.tsx")).Lessons })),
  },
  {
    fields: ["methods"],
    name: "Methods",
    View: lazy(async () => ({ default: (await import("./methods/Methods.tsx")).Methods })),
  },
];
