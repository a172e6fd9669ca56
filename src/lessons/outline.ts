import { suggest } from "../experiment/schema/fields.ts";
import { quote } from "../matrix-files/text.ts";

export const PARTS = ["Predict", "Try", "Challenge", "Hint", "Explain"] as const;
export const BLOCKS = ["experiment", "move", "goal", "problems", "figures"] as const;
/** The word after `matlab`, on the fence of a block of code that goes into the experiment. */
export const SCRIPT_ROLES = ["skeleton", "solution"] as const;
export type Part = (typeof PARTS)[number];
export type Block = (typeof BLOCKS)[number];

/** Lines of the file. `line` is the heading or fence above the first of them. */
export interface Passage {
  readonly line: number;
  readonly lines: string[];
}

/** The code of a method, at a step's start or in its solution. `place` is the method's path, if the fence gives it. */
export interface Script extends Passage {
  readonly role: (typeof SCRIPT_ROLES)[number];
  readonly place: string;
}

/** A step, cut into its parts but not yet understood. */
export interface StepOutline {
  readonly title: string;
  readonly opening: Passage;
  readonly parts: Partial<Record<Part, Passage>>;
  readonly blocks: Partial<Record<Block, Passage>>;
  readonly scripts: Script[];
  /** Blocks of any other name, which are shown as code. `more` is the next word on the fence. */
  readonly listings: (Passage & { readonly name: string; readonly more: string })[];
}

export type Complain = (line: number, message: string) => undefined;

export interface Report {
  /** For a mistake with which the lesson cannot be played. */
  readonly complain: Complain;
  /** For one that only withholds the editor's tick. */
  readonly doubt: Complain;
}

/** Cuts the lines from `first` on into steps. A block leaves blank lines in the prose, which so keeps its numbering. */
export function outlineOf(lines: readonly string[], first: number, complain: Complain): StepOutline[] {
  const steps: StepOutline[] = [];
  let prose: Passage | undefined;
  let fence:
    { readonly marks: string; readonly line: number; readonly block: Passage; readonly isShown: boolean } | undefined;

  function begin<Name extends string>(into: Partial<Record<Name, Passage>>, name: Name, line: number): Passage {
    const earlier = into[name];
    if (!earlier) return (into[name] = { line, lines: [] });
    complain(line, `This step already has “${name}”, on line ${earlier.line}.`);
    return { line, lines: [] };
  }

  for (let line = first + 1; line <= lines.length; line++) {
    const [text, step] = [lines[line - 1], steps.at(-1)];
    const [, marks, info, more, place] = /^ {0,3}(`{3,}(?!`)(?!.*`)|~{3,})\s*(\S*)\s*(\S*)\s*(\S*)/.exec(text) ?? [];
    const [, level, title] = /^ {0,3}(#{1,3})(?:\s+(.*)|$)/.exec(text.trimEnd()) ?? [];
    if (fence) {
      const isEnd = marks?.startsWith(fence.marks) && !info;
      if (!isEnd) fence.block.lines.push(text);
      prose?.lines.push(fence.isShown ? text : "");
      if (isEnd) fence = undefined;
    } else if (level === "##") {
      prose = { line, lines: [] };
      if (!title) complain(line, "A step needs a title after “##”.");
      steps.push({ title: title ?? "", opening: prose, parts: {}, blocks: {}, scripts: [], listings: [] });
    } else if (!step) {
      if (!text.trim() || prose) continue;
      complain(line, "This stands before the first step. Begin a step with “## ” and its title.");
      prose = { line, lines: [] };
    } else if (level === "###") {
      const part = PARTS.find((name) => name.toLowerCase() === title?.toLowerCase());
      if (!part) complain(line, `${quote(title ?? "")} is no part of a step. ${suggest(title ?? "", PARTS)}`);
      prose = part ? begin(step.parts, part, line) : { line, lines: [] };
    } else {
      const name = BLOCKS.find((each) => each === info?.toLowerCase());
      const role = /^(matlab|octave)$/i.test(info) && SCRIPT_ROLES.find((each) => each === more.toLowerCase());
      const isShown = !name && !role;
      if (marks) {
        const block = name ? begin(step.blocks, name, line) : { line, lines: [] };
        if (role) step.scripts.push({ ...block, role, place });
        if (isShown) step.listings.push({ ...block, name: info, more });
        fence = { marks, line, block, isShown };
      }
      prose?.lines.push(isShown ? text : "");
    }
  }
  if (fence) complain(fence.line, `This block is never closed. End it with a line ${fence.marks}.`);
  return steps;
}
