import type { ReactNode } from "react";

export function Lessons(): ReactNode {
  return <main aria-label="Lessons" />;
}
