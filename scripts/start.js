// Installs what is missing, builds what has changed, and serves the lab. Its arguments go to krylov-lab.
import { buildIfNeeded, installIfNeeded } from "./shell.js";

installIfNeeded();
buildIfNeeded();
await import("../dist/cli/main.js");
