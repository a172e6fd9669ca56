import { useEffect, useLayoutEffect, useState, useSyncExternalStore, type ReactNode } from "react";
import { Button, Dialog, DialogTrigger, Popover } from "react-aria-components";
import { create } from "zustand";
import { useShallow } from "zustand/react/shallow";
import type { Experiment } from "../../../experiment/experiment.ts";
import { lookUp } from "../../../experiment/run-spec.ts";
import { shortNames } from "../../../experiment/short-names.ts";
import { FURNITURE, isShown, visiblePanels } from "../../../experiment/shown.ts";
import { RunChips } from "../../lab/RunChips.tsx";
import { useShownScene } from "../../live/shown.ts";
import { memoised } from "../../memo.ts";
import { useRoute } from "../../state/address.ts";
import { useScreen } from "../../state/screen.ts";
import { useLab } from "../../state/store.ts";
import { Pill } from "../../widgets/buttons.tsx";
import { ControlChooser } from "../ControlChooser.tsx";
import { controlsOf, namesOfControls } from "../control-list.ts";
import { LazyDialog, ShareDialog } from "../dialogs.tsx";
import { systemOf } from "../titles.ts";
import { listenToKeys } from "./keys.ts";
import { goFullScreen, stopPresenting } from "./presenting.ts";
import "./present.css";

/** What the lecturer has ticked or unticked. It outlasts a presentation, and is in no link. */
const useChoices = create<Readonly<Record<string, boolean>>>(() => ({}));

/** The sliders of the runs, or of the problem if the runs have none. */
function usualControls(experiment: Experiment): string[] {
  const { view } = experiment;
  if (view.controls) return namesOfControls(experiment).filter((name) => isShown(view, name));
  const { Runs, Problem } = controlsOf(experiment);
  const sliders = (Runs.some((control) => control.isMainSlider) ? Runs : Problem).filter((each) => each.isMainSlider);
  // Curves carry their names and counts. Without them the table says which colour is which run.
  const legend = visiblePanels(view).includes("convergence") ? [] : ["table"];
  return [...sliders.map(({ name }) => name), "step", "tabs", ...legend].filter((name) => isShown(view, name));
}

function useChosen(): string[] {
  const choices = useChoices();
  return useLab(
    useShallow(({ experiment }) => {
      const usual = usualControls(experiment);
      return namesOfControls(experiment).filter((name) => choices[name] ?? usual.includes(name));
    }),
  );
}

/** What the names at the curves leave out. */
const sharedBy = memoised((runs: Experiment["runs"]) => shortNames(runs.map((run) => lookUp(run))).shared);

function onFullScreenChange(listener: () => void): () => void {
  document.addEventListener("fullscreenchange", listener);
  return () => document.removeEventListener("fullscreenchange", listener);
}

/** Takes the place of the header. While it is on the page, present.css lays everything out for a projector. */
export function Presenter(): ReactNode {
  const isLab = useRoute((route) => route.isLab);
  const system = useShownScene(({ scene }) => systemOf(scene));
  const shared = useLab(({ experiment }) => sharedBy(experiment.runs));
  const isFullScreen = useSyncExternalStore(onFullScreenChange, () => document.fullscreenElement !== null);
  const [isSharing, setSharing] = useState(false);
  useEffect(listenToKeys, []);
  useLayoutEffect(() => {
    document.documentElement.classList.add("presenting");
    return () => {
      document.documentElement.classList.remove("presenting");
      // The header is back after this render.
      requestAnimationFrame(() => document.querySelector<HTMLElement>('[data-action="Present"]')?.focus());
    };
  }, []);
  return (
    <header className="presenter">
      <h1>{isLab ? [system, shared].filter(Boolean).join(" · ") : "Krylov Lab"}</h1>
      {isLab && <LabButtons />}
      <Pill onClick={() => setSharing(true)}>QR code</Pill>
      {!isFullScreen && document.fullscreenEnabled && <Pill onClick={goFullScreen}>Full screen</Pill>}
      <Pill title="Leave the presentation (Escape)" onClick={stopPresenting}>
        Leave
      </Pill>
      {isSharing && <LazyDialog View={ShareDialog} onClose={() => setSharing(false)} />}
    </header>
  );
}

function LabButtons(): ReactNode {
  const chosen = useChosen();
  const canSelect = useLab(({ experiment: { runs, view } }) => runs.length > 1 && !view.hidden?.includes("runs"));
  const hasTable = chosen.includes("table");
  useLayoutEffect(() => {
    // An interval brings its sliders, and not the menu of its sources.
    const hidden = [
      ...[...FURNITURE].filter((name) => !chosen.includes(name)),
      ...chosen.map((name) => `${name}.source`),
    ];
    useScreen.setState({ presented: { controls: chosen, hidden } });
    return () => useScreen.setState({ presented: undefined });
  }, [chosen]);
  return (
    <>
      {canSelect && !chosen.includes("runs") && <RunChips />}
      <Pill aria-pressed={hasTable} onClick={() => useChoices.setState({ table: !hasTable })}>
        Table
      </Pill>
      <DialogTrigger>
        <Button className="pill">Controls</Button>
        <Popover className="popover" placement="bottom end">
          <Dialog className="presented-controls" aria-label="Controls to present">
            <Choices chosen={chosen} />
          </Dialog>
        </Popover>
      </DialogTrigger>
    </>
  );
}

function Choices({ chosen }: { chosen: readonly string[] }): ReactNode {
  const experiment = useLab((state) => state.experiment);
  function choose(next: readonly string[]): void {
    const changed = [...chosen, ...next].filter((name) => chosen.includes(name) !== next.includes(name));
    useChoices.setState(Object.fromEntries(changed.map((name) => [name, next.includes(name)])));
  }
  return <ControlChooser experiment={experiment} chosen={chosen} onChange={choose} />;
}
