// npm runs this after an install, and before it packs the lab. For `npm install -g` from a git URL, it does so
// without the packages that the build needs.
import { install, lacksPackages } from "./shell.js";

if (lacksPackages()) install();
await import("./build.js");
