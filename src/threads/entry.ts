// The worker of the command and the library. The build writes it to dist/library/thread.js.
import { serve } from "../workers/serve.ts";
import { inlineBackend } from "./backend.ts";
import { createJobs } from "./jobs.ts";
import { parent, pause } from "./platform.ts";

const receive = serve(
  Promise.resolve({ jobs: createJobs(inlineBackend()) }),
  (reply) => parent.postMessage(reply),
  pause,
);
parent.addEventListener("message", ({ data }) => receive(data));
