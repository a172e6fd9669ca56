// The library runs in Node and in browsers, and each has workers of its own.
import type { Port } from "../workers/lane.ts";
import type { Reply, Request } from "../workers/messages.ts";

const node = (globalThis.process as NodeJS.Process | undefined)?.getBuiltinModule("node:worker_threads");

/** What the engine's own heap may hold. A thread that needs more ends, and the process does not. */
const HEAP_MB = 4096;

export function spawn(url: URL): Port {
  if (!node) return new Worker(url, { type: "module" });
  const thread = new node.Worker(url, { env: {}, execArgv: [], resourceLimits: { maxOldGenerationSizeMb: HEAP_MB } });
  const port: Port = {
    onmessage: null,
    onerror: null,
    postMessage: (request) => thread.postMessage(request),
    terminate: () => void thread.terminate(),
  };
  thread.on("message", (data) => port.onmessage?.call(port as Worker, { data } as MessageEvent));
  thread.on("error", (error) => port.onerror?.call(port as Worker, { error } as ErrorEvent));
  return port;
}

/** The other end, within the worker. */
export const parent = (node?.parentPort ?? globalThis) as unknown as {
  postMessage(reply: Reply): void;
  addEventListener(type: "message", listener: (event: MessageEvent<Request>) => void): void;
};

/** Lets messages in. */
export function pause(): Promise<void> {
  return new Promise((resume) => (node ? setImmediate : setTimeout)(resume));
}
