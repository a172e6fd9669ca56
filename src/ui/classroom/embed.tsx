import type { ReactNode, SyntheticEvent } from "react";
import { linkTo, useRoute } from "../state/address.ts";
import { currentExperiment } from "../state/store.ts";

/** With `?embed` before the `#`, the lab is a figure in someone else's page. */
export const IS_EMBEDDED = new URLSearchParams(location.search).has("embed");

export function withEmbedding(link: string, isEmbedded: boolean): string {
  return Object.assign(new URL(link), { search: isEmbedded ? "embed" : "" }).href;
}

/** What the frame shows now, with every control. */
function linkToWhole(): string {
  const experiment = currentExperiment();
  const { controls: _, hidden: __, ...view } = experiment.view;
  return withEmbedding(useRoute.getState().isLab ? linkTo({ ...experiment, view }) : location.href, false);
}

/** Packing a link on every move of a slider would slow it, so that waits until the link is about to be used. */
function aim({ currentTarget }: SyntheticEvent<HTMLAnchorElement>): void {
  currentTarget.href = linkToWhole();
}

export function EmbedFoot(): ReactNode {
  const isLab = useRoute((route) => route.isLab);
  return (
    <footer className="embed-foot">
      <h1>Krylov Lab</h1>
      <a href={withEmbedding(location.href, false)} target="_blank" onPointerDown={aim} onFocus={aim} onClick={aim}>
        {isLab ? "Open in the lab" : "Open in a new tab"}
      </a>
    </footer>
  );
}
