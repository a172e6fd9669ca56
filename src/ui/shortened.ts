const LONGEST = 120;

/** A title or a label as the screen shows it. Files and stored progress keep all of it. */
export function shortened(title: string): string {
  return title.length > LONGEST ? `${title.slice(0, LONGEST - 1).replace(/\p{Cs}$/u, "")}…` : title;
}
