// A .m file goes into the editor.
import { solvers } from "../../experiment/registries/solvers.ts";
import { selectedRun } from "../../experiment/shown.ts";
import { decodeText } from "../../matrix-files/text.ts";
import type { Role } from "../../numerics/core/code/script.ts";
import { InputError } from "../../numerics/errors.ts";
import { LIMITS } from "../../numerics/limits.ts";
import { bytesOf } from "../files/blobs.ts";
import { goTo, useRoute } from "../state/address.ts";
import { includeRun, switchProblem } from "../state/edits.ts";
import { showScript } from "../state/screen.ts";
import { currentExperiment } from "../state/store.ts";
import { runText, TOO_LONG } from "./actions.ts";
import { offeredScripts, scriptsOf } from "./scripts.ts";

/** Nothing for a file that is too long, or is not text. */
async function codeIn(file: File): Promise<string | undefined> {
  if (file.size > 4 * LIMITS.scriptCharacters) return undefined;
  const text = decodeText(await bytesOf(file)).replace(/\r\n?/g, "\n");
  return text.length > LIMITS.scriptCharacters || text.includes("\0") ? undefined : text;
}

export async function openScriptAt(path: string, file: File): Promise<void> {
  const code = await codeIn(file);
  if (code === undefined) throw new InputError(`“${file.name}” is too long, or is not text. ${TOO_LONG}`);
  runText(path, code);
}

/** By what it does with the names of the contract. */
export function roleOf(code: string): Role | undefined {
  const bare = code.replace(/[%#].*/g, "");
  const leaves = (name: string): boolean => new RegExp(String.raw`(^|[;,])\s*${name}\s*=[^=]`, "m").test(bare);
  if (/\breport\s*\(/.test(bare)) return "solver";
  return leaves("apply") ? "preconditioner" : leaves("A") ? "problem" : leaves("M") ? "preconditioner" : undefined;
}

/** In the script of that role that the editor offers, or else in a new problem or run. */
function place(role: Role, code: string): void {
  const { view } = currentExperiment();
  const offered = useRoute.getState().isLive ? offeredScripts(currentExperiment(), view) : [];
  const script = offered.find((each) => each.role === role);
  if (script) return (runText(script.path, code), showScript(script.path));
  if (!useRoute.getState().isLab) goTo("#lab");
  const [spec, before] = [{ id: "own", code }, currentExperiment()];
  const { solver } = before.runs.at(selectedRun(before)) ?? { solver: { id: "gmres" } };
  const takesAny = solvers.of(solver).preconditioning.takes === "any";
  if (role === "problem") switchProblem(spec);
  else
    includeRun(
      role === "solver" ? { solver: spec } : { solver: takesAny ? solver : { id: "gmres" }, preconditioner: spec },
    );
  const placed = scriptsOf(currentExperiment()).find((each) => each.code === code);
  if (!placed) throw new InputError(`There are ${LIMITS.runs} runs already. Remove one, and open the file again.`);
  showScript(placed.path);
}

/** A file of numbers in MATLAB's notation is a matrix. `asData` opens it as one, and fails on a formula. */
export async function openScriptOrData(file: File, asData: () => Promise<unknown>): Promise<unknown> {
  const code = await codeIn(file);
  const role = code && roleOf(code);
  if (!role) return asData();
  if (/\breport\s*\(|\bapply\s*=|%\s*slider\b/.test(code)) return place(role, code);
  return asData().catch((error: unknown) => {
    if (!(error instanceof InputError)) throw error;
    place(role, code);
  });
}
