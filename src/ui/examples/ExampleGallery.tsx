import { useState, type ReactNode } from "react";
import { withExample } from "../../experiment/examples.ts";
import type { Experiment, Spec } from "../../experiment/experiment.ts";
import { firstExperiment, initialSpec } from "../../experiment/openings.ts";
import { problems } from "../../experiment/registries/problems.ts";
import { readExperiment } from "../../experiment/schema/read.ts";
import { FIRST_PANELS, type PanelId } from "../../experiment/schema/view.ts";
import { panelsOf } from "../../experiment/shown.ts";
import type { ProblemPreset } from "../../numerics/core/problem-descriptor.ts";
import { matches } from "../search.ts";
import { openExample } from "../state/edits.ts";
import { Modal, type DialogProps } from "../widgets/Modal.tsx";
import "./examples.css";
import { Still } from "./Still.tsx";

interface Worked {
  readonly problem: Spec;
  readonly preset: ProblemPreset;
}

/** A problem with many examples has a shelf to itself, and the others share that of their family. */
const SHELVES = new Map<string, Worked[]>();
for (const descriptor of problems.all) {
  const { name, family, kind, presets = [] } = descriptor;
  const heading =
    presets.length > 8
      ? name
      : kind || /equations|problems/.test(family)
        ? "Flows and pictures"
        : "Small matrices and spectra";
  const worked = presets.map((preset) => ({ problem: { ...initialSpec(descriptor), ...preset.values }, preset }));
  if (worked.length > 0) SHELVES.set(heading, [...(SHELVES.get(heading) ?? []), ...worked]);
}

/** The panel that an example brings or sets up is the one that makes its point. */
function sceneOf({ problem, preset }: Worked): { experiment: Experiment; panel: PanelId } {
  const experiment = readExperiment(withExample(firstExperiment(), problem, preset));
  const brought = panelsOf(experiment.view).find((id) => !FIRST_PANELS.includes(id));
  return { experiment, panel: brought ?? (preset.view?.spectrum ? "spectrum" : "convergence") };
}

export function ExampleGallery({ onClose }: DialogProps): ReactNode {
  const [query, setQuery] = useState("");
  const found = [...SHELVES]
    .map(([heading, all]) => ({
      heading,
      worked: all.filter(({ preset }) => matches(`${heading} ${preset.name} ${preset.summary}`, query)),
    }))
    .filter(({ worked }) => worked.length > 0);
  function open({ problem, preset }: Worked): void {
    openExample(problem, preset);
    onClose();
  }
  return (
    <Modal title="Worked examples" onClose={onClose}>
      <input
        className="field"
        type="search"
        aria-label="Search"
        placeholder="Search"
        value={query}
        onChange={({ target }) => setQuery(target.value)}
      />
      <div className="examples">
        {found.length === 0 && <p className="note">Nothing matches.</p>}
        {found.map(({ heading, worked }) => (
          <section key={heading} aria-label={heading}>
            <h3 className="heading">{heading}</h3>
            <ul>
              {worked.map((each) => (
                <li className="card" key={each.preset.name}>
                  <Still subject={each} sceneOf={sceneOf} />
                  <button type="button" onClick={() => open(each)}>
                    {each.preset.name}
                  </button>
                  <p className="note">{each.preset.summary}</p>
                </li>
              ))}
            </ul>
          </section>
        ))}
      </div>
    </Modal>
  );
}
