import { memo, type CSSProperties, type ReactNode } from "react";
import { selectedRun, stylesOf } from "../../experiment/shown.ts";
import { edit, useLab } from "../state/store.ts";

/** A button for each run, in its colour, that selects it. */
export const RunChips = memo(function RunChips(): ReactNode {
  const styles = useLab(({ experiment }) => stylesOf(experiment).join("")).split("");
  const selected = useLab(({ experiment }) => selectedRun(experiment));
  return styles.map((style, i) => (
    <button
      type="button"
      key={style}
      className="pill chip"
      style={{ "--colour": `var(--run${style})` } as CSSProperties}
      aria-label={`Run ${i + 1}`}
      aria-pressed={i === selected}
      onClick={() => edit("view.run", i)}
    >
      {i + 1}
    </button>
  ));
});
