import { closeSync, openSync, statSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { InputError, messageOf } from "../numerics/errors.ts";

const cannotWrite = (path: string, cause: string): InputError => new InputError(`Cannot write ${path}: ${cause}.`);

function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    return false;
  }
}

/** Refuses a slip in the path before the work, which may be long. */
export function checkDestination(path: string): string {
  if (path === "") throw new InputError("--out needs the name of a file.");
  if (isFolder(path)) throw cannotWrite(path, "it is a folder");
  if (!isFolder(dirname(path))) throw cannotWrite(path, `there is no folder ${dirname(path)}`);
  return path;
}

/** Writes a finished result to a file, or for `-` to standard output. */
export function deliver(pieces: readonly string[], path = "-"): void {
  if (path === "-") return pieces.forEach((piece) => process.stdout.write(piece));
  try {
    const file = openSync(path, "w");
    for (const piece of pieces) writeFileSync(file, piece);
    closeSync(file);
  } catch (error) {
    throw cannotWrite(
      path,
      (error as NodeJS.ErrnoException).code === "EACCES" ? "permission denied" : messageOf(error),
    );
  }
}
