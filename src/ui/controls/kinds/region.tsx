import { useState, type ReactNode } from "react";
import { useShallow } from "zustand/react/shallow";
import { staleness } from "../../../experiment/diagnosis/polynomial.ts";
import { getAt, setAt } from "../../../experiment/paths.ts";
import type { SharesOfTop } from "../../../experiment/running/design.ts";
import { isShown } from "../../../experiment/shown.ts";
import { partsOf, SHARE_RANGE } from "../../../experiment/sweeps/variables.ts";
import { parseNumber } from "../../../matrix-files/numbers.ts";
import { isShares, SOURCES } from "../../../numerics/core/parameters.ts";
import { round } from "../../../numerics/format.ts";
import type { Interval } from "../../../numerics/linalg/values.ts";
import type { Region } from "../../../numerics/polynomials/design.ts";
import { useShownScene } from "../../live/shown.ts";
import type { Scene } from "../../live/scene.ts";
import { extentOf } from "../../panels/shared.ts";
import { edit, useLab } from "../../state/store.ts";
import { useOffered } from "../../state/view.ts";
import { Advice, NumberRow, SelectRow } from "../../widgets/rows.tsx";
import { partRange } from "../region-ranges.ts";
import type { ControlProps } from "./basic.tsx";

type RegionKind = keyof Region;
type Shape = NonNullable<Region[RegionKind]>;

/** What the scene knows of a region: where its source has put it, and the spectrum that it is for. */
interface Facts {
  readonly resolved?: Shape;
  readonly shared?: SharesOfTop;
  readonly low?: number;
  readonly high?: number;
  readonly isReal: boolean;
  readonly isRitz: boolean;
  readonly isPending: boolean;
}

function factsOf(scene: Scene, path: string, kind: RegionKind): Facts {
  const [, index, ...rest] = path.split(".");
  const [run, owner] = [scene.runs[Number(index)], rest.slice(0, -1).join(".")];
  const values = owner === "solver" ? run?.image : owner === "preconditioner" ? run?.spectrum?.values : undefined;
  const [low, high] = values ? extentOf(values.re) : [];
  const isPending = scene.error === undefined && (run?.state ?? "solving") === "solving" && !run?.design;
  return {
    resolved: run?.design?.regions[owner]?.[kind],
    shared: run?.design?.shares[owner],
    low,
    high,
    isReal: !values?.im,
    isRitz: run?.spectrum?.source === "ritz",
    isPending,
  };
}

const UNKNOWN = { text: "", placeholder: "…" };

/** An interval, several, or an ellipse: a menu for its source, and a slider for each of its numbers. */
export function RegionControl({ path, parameter: { kind, label }, value }: ControlProps<RegionKind>): ReactNode {
  const facts = useShownScene(useShallow(({ scene }) => factsOf(scene, path, kind)));
  // While they are found anew, the sliders stay where they were, and their fields give no number.
  const [known, setKnown] = useState(facts);
  if (!facts.isPending && known !== facts) setKnown(facts);
  const { resolved, shared, low, high, isReal, isRitz } = facts.isPending ? known : facts;
  const view = useOffered();
  const isManual = typeof value !== "string";
  // In a smoother, “Auto” stands for shares.
  const shape = isManual ? value : shared ? { shares: shared.shares } : resolved;
  const spectrum: Interval | undefined = low === undefined || high === undefined ? undefined : [low, high];
  const parts = shape ? partsOf(kind, shape) : [];
  const stale =
    isManual &&
    !isShares(value) &&
    spectrum &&
    !facts.isPending &&
    staleness(value, spectrum, isReal, isRitz ? "the Ritz values" : "the spectrum");

  /** A region that is now to be given by hand starts where it is. */
  function startOf(form: "manual" | "shares"): unknown {
    if (form === "manual") return (isShares(shape) ? resolved : shape) ?? FALLBACKS[kind];
    return isShares(shape) ? shape : { shares: asShares((shape ?? FALLBACKS.interval) as Interval) };
  }

  /** A slider stops at the interval's other end. A typed value that passes it is an error. */
  function set(part: string, to: number): string | undefined {
    if (kind === "ellipse" || !useLab.getState().gesture) return edit(path, setAt(shape, part, to));
    const isLower = part.endsWith("0");
    const other = getAt(shape, part.slice(0, -1) + (isLower ? 1 : 0)) as number;
    return edit(path, setAt(shape, part, isLower ? Math.min(to, other) : Math.max(to, other)));
  }

  return (
    <>
      {isShown(view, `${path}.source`) && (
        <SelectRow
          label={label}
          value={isShares(value) ? "shares" : isManual ? "manual" : value}
          options={{ ...SOURCES[kind], ...(kind === "interval" && { shares: "Shares of the top" }), manual: "Manual" }}
          onChange={(to) => edit(path, to === "manual" || to === "shares" ? startOf(to) : to)}
        />
      )}
      {parts.map(
        ([part, name]) =>
          isShown(view, `${path}.${part}`) && (
            <NumberRow
              key={part}
              label={name}
              isMain={kind === "interval"}
              value={getAt(shape, part) as number}
              range={isShares(shape) ? SHARE_RANGE : partRange(kind, part, spectrum ?? [0, 2])}
              onChange={(to) => set(part, to)}
              field={
                facts.isPending && !isManual
                  ? { ...UNKNOWN, commit: (typed) => set(part, parseNumber(typed)) }
                  : undefined
              }
            />
          ),
      )}
      {stale && (
        <Advice action={isShown(view, `${path}.source`) ? "Refit" : undefined} onAct={() => edit(path, "auto")}>
          {stale}
        </Advice>
      )}
    </>
  );
}

/** An interval in units of its far end, without what lies beyond zero. */
function asShares([a, b]: Interval): Interval {
  return [Math.max(0, round((b >= -a ? a / b : b / a) || 0)), 1];
}

/** Where "Manual" starts when the source was refused, and so left nothing to start from. */
const FALLBACKS: Required<Region> = {
  interval: [0.1, 1],
  intervals: [
    [-1, -0.1],
    [0.1, 1],
  ],
  ellipse: { centre: 1, semiAxes: [0.5, 0.5] },
};
