import { useEffect, useRef, useState, type ReactNode } from "react";
import { formatCsv, type Table } from "../../../experiment/csv.ts";
import type { PanelId } from "../../../experiment/schema/view.ts";
import { panelsOf } from "../../../experiment/shown.ts";
import { messageOf } from "../../../numerics/errors.ts";
import { useIsBusy, useShownScene } from "../../live/shown.ts";
import { PANELS } from "../../panels/registry.ts";
import { currentExperiment } from "../../state/store.ts";
import { Modal, type DialogProps } from "../../widgets/Modal.tsx";
import { Pill } from "../../widgets/buttons.tsx";
import { download, downloadExperiment, stemOf } from "../download.ts";
import { CodeRows } from "./CodeRows.tsx";
import { FilesNote } from "./FilesNote.tsx";
import { runsTable } from "./runs-table.ts";
import { slideOf } from "./slide.ts";
import { pngBlob, svgBlob } from "./svg.ts";
import { panelTable } from "./tables.ts";
import "../dialogs.css";

type Save = (signal: AbortSignal) => Promise<string | void> | void;

export function ExportDialog({ onClose }: DialogProps): ReactNode {
  const { scene, contents } = useShownScene();
  const isBusy = useIsBusy();
  const [outcome, setOutcome] = useState<{ text: string; isFault?: boolean }>();
  const working = useRef<AbortController>(undefined);
  useEffect(() => () => working.current?.abort(), []);
  const ids = panelsOf(scene.experiment.view).filter((id) => !contents[id]?.message);
  const stem = stemOf(scene.experiment);

  async function attempt(what: string, save: Save): Promise<void> {
    working.current ??= new AbortController();
    setOutcome({ text: `Preparing ${what}…` });
    try {
      const remark = await save(working.current.signal);
      setOutcome({ text: `✓ Exported ${what}. ${remark ?? ""}`.trim() });
    } catch (error) {
      setOutcome({ text: messageOf(error), isFault: true });
    }
  }

  const images = (name: string, some: readonly PanelId[]): Record<string, Save> => ({
    SVG: async (signal) => download(`${stem}-${name}.svg`, svgBlob(await slideOf(some, scene, signal))),
    PNG: async (signal) => download(`${stem}-${name}.png`, await pngBlob(await slideOf(some, scene, signal))),
  });
  // With the byte-order mark, spreadsheets read λ and · as they are.
  const saveCsv = (name: string, table: Table): void =>
    download(`${stem}-${name}.csv`, new Blob(["\uFEFF", formatCsv(table)], { type: "text/csv" }));
  const numbers = (id: PanelId): Record<string, Save> => ({
    CSV: async (signal) => saveCsv(id, await panelTable(id, contents[id], scene, signal)),
  });

  const row = (name: string, formats: Record<string, Save>, note?: ReactNode, isReady = !isBusy && !!scene.problem) => (
    <li key={name}>
      <span className="grow">
        {name}
        {note && <span className="note">{note}</span>}
      </span>
      {Object.entries(formats).map(([format, save]) => (
        <Pill
          key={format}

          aria-label={`${name} as ${format}`}
          disabled={!isReady}
          onClick={() => void attempt(`${name} as ${format}`, save)}
        >
          {format}
        </Pill>
      ))}
    </li>
  );
  return (
    <Modal title="Export" onClose={onClose}>
      <h3 className="heading">Figures for slides, and their numbers</h3>
      <ul className="exports">
        {ids.length > 1 && row("All panels", images("panels", ids))}
        {ids.map((id) => row(PANELS[id].title, { ...numbers(id), ...images(id, [id]) }))}
      </ul>
      <h3 className="heading">Data</h3>
      <ul className="exports">
        {row("Table of runs", { CSV: () => saveCsv("runs", runsTable(scene)) })}
        {row("Experiment", { JSON: () => downloadExperiment(currentExperiment()) }, <FilesNote />, true)}
      </ul>
      <h3 className="heading">Go on elsewhere</h3>
      <ul className="exports">
        <CodeRows scene={scene} row={row} />
      </ul>
      <p className={`export-status ${outcome?.isFault ? "fault" : "note"}`} role="status">
        {isBusy ? "Waiting for the runs to finish…" : outcome?.text}
      </p>
    </Modal>
  );
}
