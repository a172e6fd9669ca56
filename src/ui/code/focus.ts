// The editor and its control are far apart, so the keyboard's focus goes along.
import { flushSync } from "react-dom";
import { showScript, useScreen } from "../state/screen.ts";

export function openEditor(path: string): void {
  flushSync(() => showScript(path));
  document.querySelector<HTMLElement>(".code-editor")?.focus();
}

export function closeEditor(path: string): void {
  flushSync(() => useScreen.setState({ editor: { path, isClosed: true } }));
  document.querySelector<HTMLElement>(`[data-opens="${path}"]`)?.focus();
}
