import { notify, useScreen, type Notice } from "../state/screen.ts";

let offered: { readonly notice: Notice; readonly undos: readonly (() => unknown)[] } | undefined;

/** Says what was just removed. A second removal joins the offer that is still open, so that the first is not lost. */
export function offerUndo(text: string, undo: () => unknown): void {
  const earlier = offered && offered.notice === useScreen.getState().notice ? offered.undos : [];
  const undos = [undo, ...earlier];
  function run(): void {
    notify(undefined);
    for (const each of undos) each();
  }
  offered = {
    undos,
    notice: { text, action: { label: earlier.length > 0 ? `Undo all ${undos.length}` : "Undo", run } },
  };
  notify(offered.notice);
}
