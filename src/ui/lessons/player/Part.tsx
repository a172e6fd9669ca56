import { useEffect, useRef, type ReactNode } from "react";

/** Leaves room for the controls, which stick to the edge of the text above or below the part. */
function bringIntoView(part: HTMLElement): void {
  // The choice that had the focus is gone, and the controls come next.
  if (document.activeElement === document.body) part.focus({ preventScroll: true });
  const bench = part.closest("article")!.querySelector<HTMLElement>('.bench[data-is-full="false"]');
  const room = bench?.offsetHeight ?? 0;
  part.style.scrollMarginBlock = part.nextElementSibling === bench ? `0 ${room + 12}px` : `${room}px 12px`;
  const isCalm = matchMedia("(prefers-reduced-motion: reduce)").matches;
  part.scrollIntoView({ block: "nearest", behavior: isCalm ? "instant" : "smooth" });
}

/** A labelled part of a step. One that has just appeared is scrolled into view. */
export function Part({ title, isNew, children }: { title: string; isNew?: boolean; children: ReactNode }): ReactNode {
  const part = useRef<HTMLDivElement>(null);
  useEffect(() => {
    if (!isNew) return undefined;
    // By the next frame the controls have their height.
    const frame = requestAnimationFrame(() => bringIntoView(part.current!));
    return () => cancelAnimationFrame(frame);
  }, [isNew]);
  return (
    <div className="part" ref={part} role="group" aria-label={title} tabIndex={-1}>
      <h3 className="heading">{title}</h3>
      {children}
    </div>
  );
}
