import { useState, type ReactNode } from "react";
import { problems } from "../../experiment/registries/problems.ts";
import { formatJson, withoutDefaults } from "../../experiment/schema/write.ts";
import { formatCount } from "../../numerics/format.ts";
import { notify, useScreen } from "../state/screen.ts";
import { currentExperiment } from "../state/store.ts";
import { Modal, type DialogProps } from "../widgets/Modal.tsx";
import { IconButton, PushButton, TextButton } from "../widgets/buttons.tsx";
import { useQuestions } from "./asking.ts";
import { forget, keepExperiment, keepFile, useLibrary } from "./library.ts";
import { addToNotice } from "./notices.ts";
import { openExperimentText, openFiles, openStored, openText } from "./open.ts";

export function OpenDialog({ onClose }: DialogProps): ReactNode {
  const { files, experiments } = useLibrary();
  const notice = useScreen((screen) => screen.notice);
  const isAsking = useQuestions() > 0;
  const [pasted, setPasted] = useState("");
  const [name, setName] = useState(() => problems.of(currentExperiment().problem).name);
  const closeIfOpened = (opening: Promise<boolean>): void => void opening.then((isOpen) => isOpen && onClose());

  async function save(): Promise<void> {
    notify(undefined);
    const saved = await keepExperiment(name.trim() || "Experiment", formatJson(withoutDefaults(currentExperiment())));
    addToNotice({ text: `Saved as “${saved}”.` });
  }

  function remove(shelf: "files" | "experiments", each: string): void {
    const [file, text] = [files.get(each), experiments.get(each)];
    const restore = (): void => {
      notify(undefined);
      void (shelf === "files" ? keepFile(each, file!) : keepExperiment(each, text!));
    };
    notify({ text: `Removed ${each}.`, action: { label: "Undo", run: restore } });
    void forget(shelf, each);
  }

  if (isAsking) return null;
  return (
    <Modal title="Open" onClose={onClose}>
      <label className="drop">
        <strong>Choose files, or drop them anywhere on the page</strong>
        <span className="note">
          Matrix Market, Harwell-Boeing, CSV, .mat, .npy, .npz, files from Octave, R, PETSc or FreeFEM, .gz or .tar.gz;
          CSV or LIBSVM data for a regression; an experiment; or a photo to deblur. All stays on this computer.
        </span>
        <input
          type="file"
          multiple
          onChange={({ target }) =>
            target.files?.length && closeIfOpened(openFiles([...target.files]).finally(() => (target.value = "")))
          }
        />
      </label>
      <textarea
        className="field matrix"
        aria-label="Paste a matrix or an experiment"
        rows={3}
        placeholder="Or paste it: A = [2 -1; -1 2]; b = [1; 0]"
        spellCheck={false}
        value={pasted}
        onChange={({ target }) => setPasted(target.value)}
      />
      {pasted.trim() && (
        <PushButton isPrimary onClick={() => closeIfOpened(openText(pasted))}>
          Open the pasted text
        </PushButton>
      )}
      {notice && (
        <p className={notice.isError ? "fault" : "note"} role={notice.isError ? "alert" : "status"}>
          {notice.text} {notice.action && <TextButton onClick={notice.action.run}>{notice.action.label}</TextButton>}
        </p>
      )}
      {files.size > 0 && <h3 className="heading">Files in this browser</h3>}
      <Shelf
        items={[...files].map(([each, { blob }]) => [each, `${formatCount(Math.ceil(blob.size / 1024))} kB`])}
        onOpen={(each) => closeIfOpened(openStored("any", each))}
        onRemove={(each) => remove("files", each)}
      />
      <h3 className="heading">Saved experiments</h3>
      <Shelf
        items={[...experiments.keys()].map((each) => [each, ""])}
        onOpen={(each) => closeIfOpened(openExperimentText(experiments.get(each)!, each))}
        onRemove={(each) => remove("experiments", each)}
      />
      <div className="buttons">
        <input
          className="field grow"
          aria-label="Name to save under"
          value={name}
          onChange={({ target }) => setName(target.value)}
        />
        <PushButton onClick={() => void save()}>Save this experiment</PushButton>
      </div>
    </Modal>
  );
}

interface ShelfProps {
  readonly items: [name: string, detail: string][];
  readonly onOpen: (name: string) => void;
  readonly onRemove: (name: string) => void;
}

function Shelf({ items, onOpen, onRemove }: ShelfProps): ReactNode {
  if (items.length === 0) return null;
  return (
    <ul className="shelf">
      {items.map(([name, detail]) => (
        <li key={name}>
          <TextButton onClick={() => onOpen(name)}>{name}</TextButton>
          <span className="note grow">{detail}</span>
          <IconButton icon="close" label={`Remove ${name}`} onClick={() => onRemove(name)} />
        </li>
      ))}
    </ul>
  );
}
