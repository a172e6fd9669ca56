import { filesOf } from "../../src/experiment/running/files.ts";
import { exportAs } from "../../src/experiment/scripts/export.ts";
import { createHandlers } from "../../src/workers/handlers.ts";
import { backends } from "./backends.ts";

/** The workers' handlers, with the readers and writers at hand and every file empty, unless bytes stand for its blob. */
export function testHandlers(catalogue) {
  function* exporter() {
    return { exportAs };
  }
  return createHandlers(
    backends.wasm,
    {
      bytesOf: (blob) => (blob instanceof Uint8Array ? blob : new Uint8Array()),
      readers: filesOf({}).readers,
      exporter,
    },
    catalogue,
  );
}
