import { useEffect, useLayoutEffect, useRef, type ReactNode } from "react";
import { selectedRun } from "../../experiment/shown.ts";
import type { Role } from "../../numerics/core/code/script.ts";
import { useShownScene } from "../live/shown.ts";
import { useRoute } from "../state/address.ts";
import { showScript, useScreen } from "../state/screen.ts";
import { useLab } from "../state/store.ts";
import { useOffered } from "../state/view.ts";
import { IconButton } from "../widgets/buttons.tsx";
import { Status } from "./Status.tsx";
import { CONTRACT_ID, TextArea } from "./TextArea.tsx";
import { TextMenu } from "./TextMenu.tsx";
import { closeEditor } from "./focus.ts";
import { outcomeOf } from "./outcome.ts";
import { edited, offeredScripts, shownScript, type Placed } from "./scripts.ts";
import { scopeOf, textOf, useIsEdited, useTexts } from "./texts.ts";
import "./editor.css";

/** Every other part is code. */
const CONTRACTS: Record<Role, string> = {
  problem: "Leave the matrix in `A`. You may also leave `b` and `grid`.",
  solver: "Given `A`, `b`, `x`, `precondition(r)`. Call `report(x)` each step.",
  preconditioner: "Given `A`. Leave a matrix `M`, or `apply = @(r) …` for M⁻¹r.",
};

/** The scripts of the problem and of one run, beside the plots. */
export function Editor(): ReactNode {
  const experiment = useLab((lab) => lab.experiment);
  const { path, isClosed } = useScreen((screen) => screen.editor);
  const scripts = offeredScripts(experiment, useOffered(), path);
  const script = shownScript(scripts, path);
  const card = useRef<HTMLElement>(null);
  useEffect(() => {
    // On a phone, the menu from which it was picked may be far away.
    if (path) card.current?.scrollIntoView({ block: "nearest" });
  }, [path]);
  if (!script || isClosed) return null;
  const isOfOtherRun = (each: Placed): boolean => each.run !== undefined && each.run !== selectedRun(experiment);
  const nameOf = (each: Placed): string => (isOfOtherRun(each) ? `${each.label} of run ${each.run! + 1}` : each.label);
  return (
    <section className="card code-editor" aria-label="Code" data-role={script.role} tabIndex={-1} ref={card}>
      <header>
        {scripts.length === 1 ? (
          <h2>
            <Name script={script} name={nameOf(script)} />
          </h2>
        ) : (
          <div className="tabs" role="radiogroup" aria-label="Script">
            {scripts.map((each) => (
              <label key={each.path}>
                <input type="radio" name="script" checked={each === script} onChange={() => showScript(each.path)} />
                <Name script={each} name={nameOf(each)} />
              </label>
            ))}
          </div>
        )}
        <TextMenu script={script} hasExamples={!experiment.view.controls} />
        <IconButton icon="close" label="Close the editor" onClick={() => closeEditor(script.path)} />
      </header>
      <p className="note" id={CONTRACT_ID}>
        {CONTRACTS[script.role].split("`").map((part, i) => (i % 2 ? <code key={i}>{part}</code> : part))}
      </p>
      <Sheet script={script} />
    </section>
  );
}

/** A script that is out of sight still shows that it needs a look. */
function Name({ script, name }: { script: Placed; name: string }): ReactNode {
  const isEdited = useIsEdited(script);
  const isWrong = useShownScene(({ scene }) => outcomeOf(scene, script).mistake !== undefined);
  const news = isEdited ? "edited" : isWrong ? "has a mistake" : undefined;
  return (
    <span className="script-name" data-news={news} title={news && `${name}: ${news}`}>
      {name}
      {news && <span className="unseen">, {news}</span>}
    </span>
  );
}

function Sheet({ script }: { script: Placed }): ReactNode {
  const { path, role, label } = script;
  const scope = useRoute(scopeOf);
  useTexts(role);
  const text = textOf(script);
  const isEdited = text !== script.code;
  const outcome = outcomeOf(
    useShownScene(({ scene }) => scene),
    script,
  );
  const { mistake, output } = outcome;
  const isMarked = mistake?.line !== undefined && !isEdited;
  return (
    <>
      <TextArea
        path={path}
        id={`${scope} ${path}`}
        label={`${label}'s code`}
        text={text}
        mistake={isMarked ? { line: mistake.line!, words: mistake.words } : undefined}
        values={edited(script, text).values}
      />
      {mistake && !isMarked && (
        <p className={`code-mistake ${isEdited ? "note" : "fault"}`} role={isEdited ? undefined : "alert"}>
          {isEdited && `Before your edit${mistake.line ? `, line ${mistake.line}` : ""}: `}
          {mistake.words}
        </p>
      )}
      {output && <Output text={output} title={isEdited ? "Printed before your edit" : "Printed"} />}
      <Status path={path} outcome={outcome} isEdited={isEdited} />
    </>
  );
}

/** What was printed last is in sight. */
function Output({ text, title }: { text: string; title: string }): ReactNode {
  const box = useRef<HTMLPreElement>(null);
  useLayoutEffect(() => {
    box.current!.scrollTop = box.current!.scrollHeight;
  }, [text]);
  return (
    <div className="code-output">
      <h3 className="heading">{title}</h3>
      <pre ref={box} role="group" aria-label={title} tabIndex={0}>
        {text.trimEnd()}
      </pre>
    </div>
  );
}
