import { lazy, Suspense, type ReactNode } from "react";
import { encodeLink } from "../../experiment/link.ts";
import { trialOf } from "../../experiment/trials.ts";
import { formatJson } from "../../experiment/schema/write.ts";
import { paperIn } from "../../lessons/papers.ts";
import { SOURCES, type Parameter } from "../../numerics/core/parameters.ts";
import { Boundary } from "../widgets/Boundary.tsx";
import { Formula } from "../widgets/Formula.tsx";
import type { Entry } from "./catalogue.ts";

const Source = lazy(async () => ({ default: (await import("./Source.tsx")).Source }));

const SHAPES: Partial<Record<Parameter["kind"], string>> = {
  grid: "Interior points along one, two or three axes.",
  "per-axis": "One number for each axis.",
  name: "A name, or a number from 1.",
  scalars: "A list of numbers.",
  curve: "A list of numbers that never rise.",
  spectrum: "A list of real or complex numbers.",
  rows: "A list of rows.",
  roots: "A list of real or complex roots.",
  interval: '[a, b], {"shares": [a, b]} of the top of the spectrum',
  intervals: "A list of [a, b]",
  ellipse: "A centre and two semi-axes",
};

/** What may be written for a parameter in an experiment file. */
function valuesOf(parameter: Parameter): string | undefined {
  const quoted = (options: object): string =>
    Object.keys(options)
      .map((name) => `"${name}"`)
      .join(", ");
  const { kind } = parameter;
  if (kind === "number") return parameter.auto && `It may be "auto". ${parameter.auto}`;
  if (kind === "choice") return `One of ${quoted(parameter.options)}.`;
  return kind in SOURCES
    ? `${SHAPES[kind]}, or one of ${quoted(SOURCES[kind as keyof typeof SOURCES])}.`
    : SHAPES[kind];
}

function sideBySide(tex: string): string[] {
  return tex.includes("\\begin") ? [tex] : tex.split("\\qquad");
}

function Citation({ source }: { source: string }): ReactNode {
  const paper = paperIn(source);
  return <li>{paper ? <a href={`#paper=${paper.id}`}>{source}</a> : source}</li>;
}

export function MethodEntry({ entry }: { entry: Entry }): ReactNode {
  const { kind, method } = entry;
  const { idea, formulas, fails, cost, sources } = method.about;
  const parameters = Object.entries(method.parameters);
  return (
    <article className="method" aria-label={method.name}>
      <p className="heading">
        {kind} · {method.family}
      </p>
      <div className="title-row">
        <h2>{method.name}</h2>
        <a className="button primary" href={`#x=${encodeLink(trialOf(entry))}`}>
          Try it
        </a>
      </div>
      <p className="lead">{method.summary}</p>
      <p>{idea}</p>
      {formulas.map((tex) => (
        // On a narrow screen, formulas that stand side by side go under one another.
        <div key={tex} className="formulas">
          {sideBySide(tex).map((part) => (
            <Formula key={part} tex={part} display />
          ))}
        </div>
      ))}
      <h3>{kind === "Problems" ? "What goes wrong" : "When it fails"}</h3>
      <p>{fails}</p>
      <h3>Cost</h3>
      <p>{cost}</p>
      {method.presets && <h3>Presets</h3>}
      {method.presets?.map(({ name, summary }) => (
        <p key={name}>
          <strong>{name}.</strong> {summary}
        </p>
      ))}
      <h3>Parameters</h3>
      <p>
        In an experiment file its id is <code>{method.id}</code>.{parameters.length === 0 && " It has no parameters."}
      </p>
      {parameters.length > 0 && (
        <table>
          <thead>
            <tr>
              <th scope="col">Field</th>
              <th scope="col">Meaning</th>
              <th scope="col">Default</th>
            </tr>
          </thead>
          <tbody>
            {parameters.map(([name, parameter]) => (
              <tr key={name}>
                <th scope="row">
                  <code>{name}</code>
                </th>
                <td>
                  <strong>{parameter.label}.</strong> {parameter.help} {valuesOf(parameter)}
                </td>
                <td>
                  {parameter.default === undefined
                    ? (parameter.absent ?? "Required")
                    : formatJson(parameter.default, " ")}
                </td>
              </tr>
            ))}
          </tbody>
        </table>
      )}
      {sources.length > 0 && (
        <>
          <h3>Literature</h3>
          <ul>
            {sources.map((source) => (
              <Citation key={source} source={source} />
            ))}
          </ul>
        </>
      )}
      <h3>Source code</h3>
      <Boundary>
        <Suspense fallback={<p className="note">Loading…</p>}>
          <Source method={method} />
        </Suspense>
      </Boundary>
    </article>
  );
}
