import { useEffect, useRef, type ReactNode } from "react";

/** A labelled part of a step. One that has just appeared is scrolled into view. */
export function Part({ title, isNew, children }: { title: string; isNew?: boolean; children: ReactNode }): ReactNode {
  const part = useRef<HTMLDivElement>(null);
  useEffect(() => {
    if (!isNew) return;
    const element = part.current!;
    // The choice that had the focus is gone, and the controls come next.
    if (document.activeElement === document.body) element.focus({ preventScroll: true });
    const bench = element.closest("article")!.querySelector<HTMLElement>(".bench:not([data-is-full=true])");
    element.style.scrollMarginBlock =
      title === "Why" ? `${bench?.offsetHeight ?? 0}px 0` : `0 ${(bench?.offsetHeight ?? 0) + 24}px`;
    const isCalm = matchMedia("(prefers-reduced-motion: reduce)").matches;
    element.scrollIntoView({ block: "nearest", behavior: isCalm ? "instant" : "smooth" });
  }, [isNew, title]);
  return (
    <div className="part" ref={part} role="group" aria-label={title} tabIndex={-1}>
      <h3 className="heading">{title}</h3>
      {children}
    </div>
  );
}
