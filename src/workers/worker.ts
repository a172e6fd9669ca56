import kernelsUrl from "../../build/kernels.wasm?url";
import { messageOf } from "../numerics/errors.ts";
import { wasmBackend } from "../numerics/linalg/kernels/wasm.ts";
import { createHandlers } from "./handlers.ts";
import type { Reply, Request } from "./jobs.ts";
import { exporter, readers } from "./on-demand.ts";
import { Scheduler } from "./scheduler.ts";

declare const FileReaderSync: new () => { readAsArrayBuffer(blob: Blob): ArrayBuffer };

const reply = (message: Reply): void => self.postMessage(message);

// A message to oneself lets other messages in, without the delay that browsers add to timers.
const channel = new MessageChannel();
function pause(): Promise<void> {
  return new Promise((resume) => {
    channel.port1.onmessage = () => resume();
    channel.port2.postMessage(0);
  });
}

async function start(): Promise<Scheduler> {
  // Not every static host gives wasm the type that streaming compilation asks for.
  const module = await WebAssembly.compile(await (await fetch(kernelsUrl)).arrayBuffer());
  const bytesOf = (blob: Blob): Uint8Array => new Uint8Array(new FileReaderSync().readAsArrayBuffer(blob));
  return new Scheduler(createHandlers(wasmBackend(module), { bytesOf, readers, exporter }), reply, pause);
}

const scheduler = start();

self.onmessage = ({ data }: MessageEvent<Request>) => {
  scheduler
    .then((ready) => ready.receive(data))
    .catch(
      (error: unknown) =>
        "id" in data && reply({ id: data.id, error: `The solvers could not start: ${messageOf(error)}` }),
    );
};
