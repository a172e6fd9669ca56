import { distance } from "fastest-levenshtein";
import { quote } from "../matrix-files/text.ts";
import { BLOCKS, PARTS, SCRIPT_ROLES, type Block, type Complain, type Passage, type StepOutline } from "./outline.ts";

/** Finds what was meant as a heading or a block, and is read as text; and parts that say nothing. */
export function proofread(outline: StepOutline, doubt: Complain): void {
  const { title, opening, parts, blocks, listings } = outline;
  const part = PARTS.find((name) => name.toLowerCase() === title.toLowerCase());
  if (part && !parts[part] && !blocks.experiment)
    doubt(opening.line, `“## ” begins a new step. For a part of the step above, write “### ${part}”.`);
  for (const [name, { line, lines }] of Object.entries(parts))
    if (name !== "Predict" && lines.every((text) => !text.trim())) doubt(line, `The part “${name}” has no text.`);

  const listed = new Set(listings.flatMap(({ line, lines }) => [line, ...lines.map((_, i) => line + 1 + i)]));
  for (const { line, lines } of [opening, ...Object.values(parts)])
    lines.forEach((text, i) => {
      const fault = !listed.has(line + 1 + i) && (faultOfHeading(text) ?? faultOfFence(text));
      if (fault) doubt(line + 1 + i, fault);
    });
  for (const listing of listings) {
    if (listing.name === "text") continue;
    const meant = blockNamedLike(listing.name) ?? blockWrittenLike(listing) ?? scriptNamedLike(listing);
    if (!meant) continue;
    const name = listing.name ? `A block named ${quote(listing.name)}` : "A block without a name";
    doubt(listing.line, `${name} is only shown. Did you mean “${meant}”? To show it, name it “text”.`);
  }
}

function faultOfHeading(text: string): string | undefined {
  const word = text.replace(/[\s#*_:]/g, "");
  const part = PARTS.find((name) => name === word || (/^\s*#/.test(text) && name.toLowerCase() === word.toLowerCase()));
  if (part) return `This is read as text. To begin the part, write “### ${part}” at the start of a line.`;
  if (/^\s*#{2,3}[^\s#]/.test(text)) return "A heading needs a space after its # signs.";
  if (/^\s+#{2,3}\s/.test(text)) return "A heading must stand at the start of its line.";
  if (/^ {0,3}#\s/.test(text)) return "A step begins with “## ”, and a heading within its text with “#### ”.";
  return undefined;
}

/** One that is indented, quoted, too short, or made of other marks. */
function faultOfFence(text: string): string | undefined {
  const name = /^[\s>*+-]*[`~'´‘’]+\s*((?:matlab )?[a-z]+)\s*(?:\{.*|[\w.]+\.\w+)?$/i.exec(text)?.[1];
  const block = [...BLOCKS, ...SCRIPT_ROLES.map((role) => `matlab ${role}`)].find(
    (each) => each === name?.toLowerCase(),
  );
  return block && `This is read as text. To begin the block, write \`\`\`${block} alone at the start of a line.`;
}

/** A solution that is shown gives itself away, and stays in the copy without answers. */
function scriptNamedLike({ name, more }: StepOutline["listings"][number]): string | undefined {
  const words =
    `${name} ${more}`
      .slice(0, 80)
      .toLowerCase()
      .match(/[a-z]+/g) ?? [];
  const role = SCRIPT_ROLES.find((each) => words.some((word) => distance(word, each) <= 2));
  return role && `matlab ${role}`;
}

function blockNamedLike(name: string): Block | undefined {
  const letters = name
    .slice(0, 40)
    .toLowerCase()
    .replace(/[^a-z]/g, "");
  const sorted = (word: string): string => word.split("").sort().join("");
  // Two letters off a short name, there are languages: "toml" and "go".
  return BLOCKS.find(
    (block) => distance(letters, block) <= (block.length > 4 ? 3 : 1) || sorted(letters) === sorted(block),
  );
}

function blockWrittenLike({ lines }: Passage): string | undefined {
  const has = (pattern: RegExp): boolean => lines.some((text) => pattern.test(text));
  if (has(/^\s*\w[^{}"]*\{\s*"(?:problem|runs|rhs|x0|stop)[\w.]*"\s*:/) && !has(/[=~]/)) return "problems";
  if (has(/"(?:problem|runs)"\s*:/)) return "experiment";
  if (has(/"(?:problem|runs|rhs|x0|stop|view)\.[\w.]+"\s*:/)) return "experiment” or “move";
  if (has(/^\s*runs\.\d+(\.\w+\s*[<>≤≥]|\s+follows)/)) return "goal";
  return has(/^\s*[\w-]+\s*[=~]\s*\S+\s+runs\.\d/) ? "figures" : undefined;
}
