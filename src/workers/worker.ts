import kernelsUrl from "../../build/kernels.wasm?url";
import { wasmBackend } from "../numerics/linalg/kernels/wasm.ts";
import { createHandlers, type Handlers } from "./handlers.ts";
import type { Request } from "./messages.ts";
import { onDemand } from "./on-demand.ts";
import { serve } from "./serve.ts";

declare const FileReaderSync: new () => { readAsArrayBuffer(blob: Blob): ArrayBuffer };

const readers = onDemand("The readers for matrix files", () => import("../matrix-files/read.ts"));
const exporter = onDemand("The writers of scripts", () => import("../experiment/scripts/export.ts"));

// A message to oneself lets other messages in, without the delay that browsers add to timers.
const channel = new MessageChannel();
function pause(): Promise<void> {
  return new Promise((resume) => {
    channel.port1.onmessage = () => resume();
    channel.port2.postMessage(0);
  });
}

async function start(): Promise<Handlers> {
  // Not every static host gives wasm the type that streaming compilation asks for.
  const module = await WebAssembly.compile(await (await fetch(kernelsUrl)).arrayBuffer());
  const bytesOf = (blob: Blob): Uint8Array => new Uint8Array(new FileReaderSync().readAsArrayBuffer(blob));
  return createHandlers(wasmBackend(module), { bytesOf, readers, exporter });
}

const receive = serve(start(), (reply) => self.postMessage(reply), pause);
self.onmessage = ({ data }: MessageEvent<Request>) => receive(data);
