import { lazy, useMemo, useState, type ReactNode } from "react";
import type { Spec } from "../../experiment/experiment.ts";
import { CATALOGUE } from "../../experiment/catalogue.ts";
import { withoutUnusedFiles } from "../../experiment/experiment.ts";
import { fileProblem, regression, supplied } from "../../experiment/file-sources.ts";
import { initialSpec } from "../../experiment/openings.ts";
import { problems, rightHandSides } from "../../experiment/registries/problems.ts";
import { TOLERANCE_RANGE } from "../../experiment/sweeps/variables.ts";
import { KINDS } from "../../numerics/core/kinds.ts";
import { measureFor, measureNames } from "../../numerics/core/measures.ts";
import type { NumberRange } from "../../numerics/core/parameters.ts";
import { equationOf, sizeField, type ProblemPreset } from "../../numerics/core/problem-descriptor.ts";
import { LIMITS } from "../../numerics/limits.ts";
import { LazyDialog } from "../classroom/dialogs.tsx";
import { MethodPicker } from "../controls/MethodPicker.tsx";
import { Parameters } from "../controls/Parameters.tsx";
import { DimensionSelect } from "../controls/kinds/basic.tsx";
import { chooseFile, openFileAs } from "../files/open.ts";
import { useKind, useShownScene } from "../live/shown.ts";
import { openExample, resumed, switchProblem } from "../state/edits.ts";
import { currentExperiment, edit, replace, useLab } from "../state/store.ts";
import { useOffered, useShown } from "../state/view.ts";
import { NumberRow, SelectRow } from "../widgets/rows.tsx";
import { Facts } from "./Facts.tsx";

function pickProblem(_path: string, _registry: unknown, id: string | undefined, preset?: ProblemPreset): void {
  if (id === fileProblem.id) chooseFile((file) => openFileAs("problem", file));
  else if (id === regression.id) chooseFile((file) => openFileAs("samples", file));
  else if (preset) openExample({ ...initialSpec(problems.of({ id: id! })), ...preset.values }, preset);
  else switchProblem(resumed("problem", initialSpec(problems.of({ id: id! }))));
}

const ExampleGallery = lazy(async () => ({ default: (await import("../examples/ExampleGallery.tsx")).ExampleGallery }));

function ProblemPicker({ problem }: { problem: Spec }): ReactNode {
  const [hasGallery, showGallery] = useState(false);
  const other = useMemo(() => ({ label: "Worked examples…", open: () => showGallery(true) }), []);
  return (
    <>
      <MethodPicker
        label="Equation"
        path="problem"
        registry={problems}
        spec={problem}
        other={other}
        onPick={pickProblem}
      />
      {hasGallery && <LazyDialog View={ExampleGallery} onClose={() => showGallery(false)} />}
    </>
  );
}

export function ProblemControls(): ReactNode {
  const problem = useLab(({ experiment }) => experiment.problem);
  const descriptor = problems.of(problem);
  const [isShown, hasDimension] = [useShown("problem"), useShown("problem.dimension")];
  const hasFold = !useOffered().controls;
  const { hasOwnData } = KINDS[descriptor.kind ?? "system"];
  const more = (
    <>
      {!hasOwnData && <VectorControls role="rhs" label="Right side b" />}
      {!hasOwnData && <VectorControls role="x0" label="Start x₀" />}
      <StopControls />
      <Parameters path="problem" descriptor={descriptor} spec={problem} only="rare" />
    </>
  );
  if (!hasFold) {
    return (
      <section className="controls of-problem" aria-label="Problem">
        <ProblemPicker problem={problem} />
        <Parameters path="problem" descriptor={descriptor} spec={problem} />
        {more}
      </section>
    );
  }
  return (
    isShown && (
      <section className="controls of-problem" aria-label="Problem">
        <h2 className="heading">Problem</h2>
        <ProblemPicker problem={problem} />
        {(sizeField(descriptor) || descriptor.kind) && (
          <div className="equation">
            <span>{equationOf(descriptor, problem)}</span>
            {hasDimension && Array.isArray(problem.grid) && <DimensionSelect path="problem.grid" grid={problem.grid} />}
          </div>
        )}
        <Parameters path="problem" descriptor={descriptor} spec={problem} only="common" />
        <Facts />
        <details>
          <summary>{hasOwnData ? "When to stop, and more" : "Right-hand side, start, tolerance"}</summary>
          {more}
        </details>
      </section>
    )
  );
}

/** Typed values start as this many ones, at most. */
const MOST_TYPED = 20_000;

function VectorControls({ role, label }: { role: "rhs" | "x0"; label: string }): ReactNode {
  const spec = useLab(({ experiment }) => experiment[role]);
  const rows = useShownScene(({ scene }) => scene.problem?.[role === "rhs" ? "rows" : "cols"] ?? 1);
  const hasRhs = useShownScene(({ scene }) => scene.problem?.hasRhs);
  const registry = role === "rhs" ? rightHandSides : CATALOGUE.starts;
  const offered = registry.all.filter(
    ({ id, parameters }) => id === spec.id || (id === supplied.id ? hasRhs : !parameters.values || rows <= MOST_TYPED),
  );
  function pick(id: string): void {
    const descriptor = registry.of({ id });
    if (descriptor.parameters.path) return chooseFile((file) => openFileAs(role, file));
    const vector = {
      ...initialSpec(descriptor),
      ...(descriptor.parameters.values && { values: Array<number>(rows).fill(1) }),
    };
    replace(withoutUnusedFiles({ ...currentExperiment(), [role]: vector }));
  }
  const options = Object.fromEntries(offered.map(({ id, name }) => [id, name]));
  return (
    <>
      {useShown(`${role}.id`) && (
        <SelectRow label={label} help={registry.of(spec).summary} value={spec.id} options={options} onChange={pick} />
      )}
      <Parameters path={role} descriptor={registry.of(spec)} spec={spec} />
    </>
  );
}

const ITERATIONS_RANGE = { integer: true, slider: [1, LIMITS.iterations], logarithmic: true } as const;

function StopControls(): ReactNode {
  const stop = useLab(({ experiment }) => experiment.stop);
  const { criterion } = stop;
  const slider = (label: string, name: "tolerance" | "maxIterations", range: NumberRange): ReactNode => (
    <NumberRow label={label} value={stop[name]} range={range} movesAxes onChange={(to) => edit(`stop.${name}`, to)} />
  );
  const kind = useKind();
  return (
    <>
      {useShown("stop.tolerance") && slider("Tolerance", "tolerance", TOLERANCE_RANGE)}
      {useShown("stop.maxIterations") && slider("Most steps", "maxIterations", ITERATIONS_RANGE)}
      {useShown("stop.criterion") && (
        <SelectRow
          label="Stop on"
          value={criterion}
          options={{ ...measureNames(kind), [criterion]: measureFor(criterion, kind).name }}
          onChange={(to) => edit("stop.criterion", to)}
        />
      )}
    </>
  );
}
