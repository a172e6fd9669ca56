import type { PanelId } from "../../../experiment/schema/view.ts";
import type { Figure } from "../../figure/figure.ts";
import type { Size } from "../../figure/layout.ts";
import { Asker, type Ask } from "../../live/asker.ts";
import { asker as live, pool } from "../../live/loop.ts";
import type { Scene } from "../../live/scene.ts";
import type { PanelContent, PanelContext } from "../../panels/panel.ts";
import { PANELS } from "../../panels/registry.ts";
import { useScreen } from "../../state/screen.ts";

export function hasPicture(figure: Figure | undefined): boolean {
  return figure?.frames[0].marks.some(({ kind }) => kind === "picture") === true;
}

/** A panel of the scene at another size, with the user's zoom and without the ghost of the last change. */
export function redraw(id: PanelId, scene: Scene, size: Size, signal: AbortSignal): Promise<PanelContent> {
  return new Promise((resolve, reject) => {
    const own = new Asker(pool, pass);
    const ask: Ask = (name, kind, input, options) => {
      const output = live.peek(kind, input);
      return output ? { input, output, isCurrent: true } : own.ask(name, kind, input, options);
    };
    const context: PanelContext = {
      scene: { ...scene, ghost: undefined },
      size,
      ask,
      hold: (_, value) => value,
      range: (name, auto) => useScreen.getState().zooms[id]?.[name] ?? auto,
      lanes: pool.size,
    };
    function pass(): void {
      try {
        signal.throwIfAborted();
        const draw = PANELS[id].prepare(context);
        if (own.dispatch(false)) return;
        signal.removeEventListener("abort", pass);
        resolve(draw());
      } catch (error) {
        // A pass that asks for nothing cancels every job.
        own.dispatch(false);
        reject(error as Error);
      }
    }
    signal.addEventListener("abort", pass);
    pass();
  });
}
