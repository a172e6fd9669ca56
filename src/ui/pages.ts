export interface Page {
  /** The page is shown when the address has one of these fields. Its link in the header leads to the first. */
  readonly fields: readonly string[];
  readonly name: "Lessons" | "Methods";
  /** With one of these fields, the page shows the live lab. */
  readonly liveFields?: readonly string[];
}

/** Every page but the lab. */
export const PAGES: readonly Page[] = [
  {
    name: "Lessons",
    fields: ["lessons", "lesson", "lesson-file", "teach", "marks", "student", "semester"],
    liveFields: ["lesson", "lesson-file", "student"],
  },
  { name: "Methods", fields: ["methods", "paper"] },
];
