// What the lab writes between the lines: a mistake, and where the sliders stand.
import { StateEffect, StateField, type Range, type Text } from "@codemirror/state";
import { Decoration, EditorView, WidgetType, type DecorationSet } from "@codemirror/view";
import { slidersOf } from "../../numerics/core/code/sliders.ts";
import { typedNumber } from "../widgets/rows.tsx";

export interface Notes {
  readonly mistake?: { readonly line: number; readonly words: string };
  readonly values?: Readonly<Record<string, number>>;
}

class Words extends WidgetType {
  constructor(private readonly words: string) {
    super();
  }

  override eq({ words }: Words): boolean {
    return words === this.words;
  }

  /** A screen reader has them from the editor's status. */
  toDOM(): HTMLElement {
    return Object.assign(document.createElement("div"), {
      className: "mistake-words",
      textContent: this.words,
      ariaHidden: "true",
    });
  }
}

function decorationsOf(doc: Text, { mistake, values = {} }: Notes): DecorationSet {
  const all: Range<Decoration>[] = slidersOf(doc.toString())
    .filter(({ name, value }) => Object.hasOwn(values, name) && values[name] !== value)
    .map(({ name, line }) =>
      Decoration.line({ attributes: { "data-now": `now ${typedNumber(values[name])}` } }).range(doc.line(line).from),
    );
  if (mistake) {
    const { from, to } = doc.line(Math.min(mistake.line, doc.lines));
    all.push(
      Decoration.line({ class: "mistaken" }).range(from),
      Decoration.widget({ widget: new Words(mistake.words), block: true, side: 1 }).range(to),
    );
  }
  return Decoration.set(all, true);
}

export const setNotes = StateEffect.define<Notes>();

export const notes = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(shown, { effects, changes, newDoc }) {
    const next = effects.findLast((effect) => effect.is(setNotes));
    return next ? decorationsOf(newDoc, next.value as Notes) : shown.map(changes);
  },
  provide: (field) => EditorView.decorations.from(field),
});
