import { memo, useCallback, useId, useLayoutEffect, useRef, useState, type ReactNode } from "react";
import { Button, Dialog, DialogTrigger, Popover } from "react-aria-components";
import { isSame } from "../../experiment/experiment.ts";
import type { PanelId } from "../../experiment/schema/view.ts";
import { panelsOf } from "../../experiment/shown.ts";
import { Plot } from "../figure/Plot.tsx";
import type { ShownContent } from "../live/contents.ts";
import { FIGURES, useShownScene } from "../live/shown.ts";
import { setSize, useScreen } from "../state/screen.ts";
import { currentExperiment, edit, useLab } from "../state/store.ts";
import { useShown } from "../state/view.ts";
import { Boundary } from "../widgets/Boundary.tsx";
import { Icon } from "../widgets/Icon.tsx";
import { IconButton, PushButton, TextButton } from "../widgets/buttons.tsx";
import { CheckRow, NumberRow, Select, SelectRow } from "../widgets/rows.tsx";
import type { Amount, Choice } from "./options.ts";
import { PANELS } from "./registry.ts";
import { setZoom, type Ranges } from "./zoom.ts";

const NOTHING: ShownContent = {};

/** Type and lines grow with the room that a plot has. On a projector they grow more, and keep up with the page's own type. */
function zoomFor(width: number, height: number, rem: number, isPresenting: boolean): number {
  const zoom = isPresenting
    ? Math.min(2.25, height / 230, Math.max(width / 280, rem / 14.4))
    : Math.min(1.5, height / 330, width / 520);
  return Math.max(1, Math.floor(8 * zoom) / 8);
}

export function Panel({ id }: { id: PanelId }): ReactNode {
  const { title } = PANELS[id];
  const content = useShownScene(({ contents }) => contents[id] ?? NOTHING);
  const { tabs, menus, figure, message, caption, amount, isGhost, isZoomed } = content;
  const isEnlarged = useLab(({ experiment }) => experiment.view.enlarged === id);
  const isPresenting = useScreen((screen) => screen.isPresenting);
  const onZoom = useCallback((ranges: Ranges | undefined) => setZoom(id, currentExperiment(), ranges), [id]);
  const offer = isZoomed ? { label: "Reset zoom", run: () => onZoom(undefined) } : content.offer;
  const [hasTabs, hasOptions] = [useShown("tabs"), useShown("panels")];

  // A container query would do, but it costs every frame of a drag.
  const [shape, setShape] = useState("");
  const area = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const observer = new ResizeObserver(([{ contentRect }]) => {
      const [width, height] = [contentRect.width, contentRect.height].map((length) =>
        Math.max(120, Math.floor(length)),
      );
      const rem = parseFloat(getComputedStyle(document.documentElement).fontSize);
      // The panel's own width, since its class changes its padding.
      const rems = area.current!.parentElement!.offsetWidth / rem;
      setShape(rems > 36.5 ? "wide" : rems < 22.5 ? "narrow" : "");
      const zoom = zoomFor(width, height, rem, isPresenting);
      setSize(id, { width: width / zoom, height: height / zoom, zoom });
    });
    observer.observe(area.current!);
    return () => {
      observer.disconnect();
      setSize(id, undefined);
    };
  }, [id, isPresenting]);

  return (
    <section className={`card panel ${shape}`} aria-label={title}>
      <header>
        <h2>{title}</h2>
        <div className="tools">
          <IconButton
            icon={isEnlarged ? "shrink" : "enlarge"}
            label={`${isEnlarged ? "Shrink" : "Enlarge"} ${title}`}
            onClick={() => edit("view.enlarged", isEnlarged ? undefined : id)}
          />
          {hasOptions && <Options id={id} />}
        </div>
        {hasTabs && (
          <div className="choices">
            {tabs && <Tabs choice={tabs} />}
            {menus?.map(({ label, value, options, set }) => (
              <Select key={label} label={label} value={value} options={options} onChange={set} />
            ))}
          </div>
        )}
      </header>
      <div className={`area ${isGhost ? "ghost" : ""}`} ref={area}>
        <Boundary retryOn={figure}>{figure && <Plot showing={FIGURES[id]} onZoom={onZoom} />}</Boundary>
        {message && <p className="message">{message}</p>}
      </div>
      <div className="caption">
        {amount ? <AmountRow amount={amount} /> : caption}{" "}
        {offer && !amount && <TextButton onClick={offer.run}>{offer.label}</TextButton>}
      </div>
    </section>
  );
}

/** A panel's content is new in every frame, and its tabs seldom differ. */
const Tabs = memo(
  function Tabs({ choice: { label, value, options, short, set } }: { choice: Choice }): ReactNode {
    const group = useId();
    return (
      <div className="tabs" role="radiogroup" aria-label={label}>
        {Object.entries(options).map(([id, name]) => (
          <label key={id} title={short?.[id] && name}>
            <input type="radio" name={group} aria-label={name} checked={id === value} onChange={() => set(id)} />
            {short?.[id] ?? name}
          </label>
        ))}
      </div>
    );
  },
  (before, now) => isSame(before.choice, now.choice),
);

function AmountRow({ amount: { label, value, range, set } }: { amount: Amount }): ReactNode {
  return <NumberRow label={label} value={value} range={range} onChange={set} movesAxes />;
}

const Options = memo(function Options({ id }: { id: PanelId }): ReactNode {
  const name = `Options for ${PANELS[id].title}`;
  return (
    <DialogTrigger>
      <Button className="icon-button" aria-label={name}>
        <Icon name="more" />
      </Button>
      <Popover className="popover" placement="bottom end">
        <Dialog className="controls options" aria-label={name}>
          <OptionRows id={id} />
        </Dialog>
      </Popover>
    </DialogTrigger>
  );
});

function OptionRows({ id }: { id: PanelId }): ReactNode {
  const options = useShownScene(({ contents }) => contents[id]?.options);
  const { enlarged: _, ...view } = currentExperiment().view;
  const others = panelsOf(view).filter((each) => each !== id);
  return (
    <>
      {options?.map((option) => {
        if (option.kind === "amount") return <AmountRow key={option.label} amount={option} />;
        if (option.kind === "toggle") return <CheckRow key={option.label} {...option} onChange={option.set} />;
        return <SelectRow key={option.label} {...option} onChange={option.set} />;
      })}
      <PushButton disabled={others.length === 0} onClick={() => edit("view", { ...view, panels: others })}>
        Close this panel
      </PushButton>
    </>
  );
}
