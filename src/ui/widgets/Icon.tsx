import type { ReactNode } from "react";

const PATHS = {
  chevron: "M4.5 6.5 8 10l3.5-3.5",
  close: "M4 4l8 8M12 4l-8 8",
  enlarge: "M9.5 3H13v3.5M13 3 9 7M6.5 13H3V9.5M3 13l4-4",
  shrink: "M12.5 7H9V3.5M9 7l4-4M3.5 9H7v3.5M7 9l-4 4",
  more: "M3.2 8h.1M8 8h.1M12.8 8h.1",
  play: "M5 3.5v9L12.5 8z",
  pause: "M5.5 4v8M10.5 4v8",
  undo: "M6 3.5 3 6.5l3 3M3 6.5h6.5a3.25 3.25 0 0 1 0 6.5H7",
  redo: "m10 3.5 3 3-3 3M13 6.5H6.5a3.25 3.25 0 0 0 0 6.5H9",
  lesson: "M3 12.75V3.5A1.5 1.5 0 0 1 4.5 2H13v9.5H4.25a1.25 1.25 0 0 0 0 2.5H13M8 4.9v3.7M6.15 6.75h3.7",
  stopwatch: "M8 4.25a4.75 4.75 0 1 0 0 9.5 4.75 4.75 0 0 0 0-9.5M8 9l1.75-1.75M6.5 2h3M8 2v2.25",
  moon: "M13 9.5A5.5 5.5 0 1 1 6.5 3 4.3 4.3 0 0 0 13 9.5z",
  sun: "M8 5.5a2.5 2.5 0 1 0 0 5 2.5 2.5 0 0 0 0-5M8 1.5v1M8 13.5v1M1.5 8h1M13.5 8h1M3.4 3.4l.7.7M11.9 11.9l.7.7M3.4 12.6l.7-.7M11.9 4.1l.7-.7",
};

export type IconName = keyof typeof PATHS;

export function Icon({ name }: { name: IconName }): ReactNode {
  return (
    <svg className={`icon icon-${name}`} viewBox="0 0 16 16" aria-hidden>
      <path d={PATHS[name]} />
    </svg>
  );
}
