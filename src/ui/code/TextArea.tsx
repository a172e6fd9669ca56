import { defaultKeymap, history, historyKeymap, isolateHistory } from "@codemirror/commands";
import { bracketMatching, indentOnInput } from "@codemirror/language";
import { Annotation, EditorState, type Extension } from "@codemirror/state";
import { EditorView, keymap, lineNumbers } from "@codemirror/view";
import { useEffect, useRef, type ReactNode } from "react";
import { LIMITS } from "../../numerics/limits.ts";
import { recent } from "../memo.ts";
import { complain } from "../state/screen.ts";
import { noteText, runText, textAt, TOO_LONG } from "./actions.ts";
import { language } from "./language.ts";
import { notes, setNotes, type Notes } from "./notes.ts";

/** Marks a change that the lab has made, and not the user's hand. */
const FROM_LAB = Annotation.define<boolean>();

export const CONTRACT_ID = "code-contract";

function extensionsFor(path: string, label: string): Extension {
  const run = (): boolean => (runText(path), true);
  return [
    language,
    notes,
    history(),
    lineNumbers(),
    indentOnInput(),
    bracketMatching(),
    EditorView.lineWrapping,
    // Tab is not among them, so that it leaves the editor as it does any field.
    keymap.of([{ key: "Ctrl-Enter", run }, { key: "Meta-Enter", run }, ...defaultKeymap, ...historyKeymap]),
    EditorView.contentAttributes.of({ "aria-label": label, "aria-describedby": CONTRACT_ID, tabindex: "0" }),
    // The page opens a file wherever it is dropped.
    EditorView.domEventHandlers({ drop: ({ dataTransfer }) => dataTransfer?.types.includes("Files") }),
    EditorState.changeFilter.of(({ newDoc, startState }) => {
      const fits = newDoc.length <= Math.max(LIMITS.scriptCharacters, startState.doc.length);
      if (!fits) complain(`That is too long. ${TOO_LONG}`);
      return fits;
    }),
    EditorView.updateListener.of(({ docChanged, transactions, state }) => {
      if (docChanged && !transactions.some((each) => each.annotation(FROM_LAB))) noteText(path, state.doc.toString());
    }),
  ];
}

/** Each script keeps its cursor and its own undo while another is shown. */
const states = recent<string, EditorState>(12);

interface TextAreaProps extends Notes {
  readonly path: string;
  /** Which script it is, among all that have been at that path. */
  readonly id: string;
  readonly label: string;
  readonly text: string;
}

export function TextArea({ path, id, label, text, mistake, values }: TextAreaProps): ReactNode {
  const host = useRef<HTMLDivElement>(null);
  const view = useRef<EditorView>(null);
  useEffect(() => {
    const [fresh, kept] = [
      EditorState.create({ doc: textAt(path), extensions: extensionsFor(path, label) }),
      states.get(id),
    ];
    const made = new EditorView({ parent: host.current!, state: kept?.doc.eq(fresh.doc) ? kept : fresh });
    view.current = made;
    return () => {
      states.set(id, made.state);
      made.destroy();
    };
  }, [path, id, label]);
  useEffect(() => {
    // The store may be ahead of this render, and the hand with it.
    const { state } = view.current!;
    const insert = state.toText(textAt(path) ?? text);
    if (insert.eq(state.doc)) return;
    view.current!.dispatch({
      changes: { from: 0, to: state.doc.length, insert },
      selection: { anchor: 0 },
      scrollIntoView: false,
      annotations: [FROM_LAB.of(true), isolateHistory.of("full")],
    });
  }, [path, id, text]);
  const [line, words] = [mistake?.line, mistake?.words];
  useEffect(() => {
    view.current!.dispatch({ effects: setNotes.of({ mistake: line ? { line, words: words! } : undefined, values }) });
  }, [id, text, line, words, values]);
  useEffect(() => {
    if (!line) return;
    const { doc } = view.current!.state;
    const { from } = doc.line(Math.min(line, doc.lines));
    view.current!.dispatch({ effects: EditorView.scrollIntoView(from, { y: "nearest", yMargin: 70 }) });
  }, [id, line, words]);
  return <div className="text-area" ref={host} />;
}
