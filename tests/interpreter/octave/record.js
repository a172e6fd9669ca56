// Writes Octave's results into cases.txt. Run it with Node after adding a line there.
import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { FILE, readCases } from "./cases.js";

const cases = readCases();
const input = cases.map(({ code }) => `clear\n${code}\nprintf('@%d %d %.13g %.13g\\n', digest);\n`).join("");
const printed = execFileSync(process.env.OCTAVE ?? "octave-cli", ["--quiet"], { input, encoding: "utf8" });
const digests = printed.match(/(?<=^@).*/gm);
if (digests.length !== cases.length) throw new Error(`Octave fails on: ${cases[digests.length].text}`);
writeFileSync(FILE, cases.map(({ text }, k) => `${text} → ${digests[k]}\n`).join(""));
