import type { ReactNode } from "react";

export function AddToLesson(): ReactNode {
  return null;
}
