import kernelsUrl from "../../build/kernels.wasm?url";
import { wasmBackend } from "../numerics/linalg/kernels/wasm.ts";
import type { Request } from "./messages.ts";
import { onDemand } from "./on-demand.ts";
import type { Jobs } from "./scheduler.ts";
import { serve, type Served } from "./serve.ts";
import { createDesk } from "./tables/desk.ts";
import { firstJobs } from "./tables/first.ts";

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

async function start(): Promise<Served> {
  // Not every static host gives wasm the type that streaming compilation asks for.
  const module = await WebAssembly.compile(await (await fetch(kernelsUrl)).arrayBuffer());
  const bytesOf = (blob: Blob): Uint8Array => new Uint8Array(new FileReaderSync().readAsArrayBuffer(blob));
  const desk = createDesk(wasmBackend(module), { bytesOf, readers, exporter });
  const further = onDemand<Jobs>("This part of the lab", async () =>
    (await import("./tables/further.ts")).furtherJobs(desk),
  );
  return { jobs: firstJobs(desk), further };
}

const receive = serve(start(), (reply) => self.postMessage(reply), pause);
self.onmessage = ({ data }: MessageEvent<Request>) => receive(data);
