import { closeSync, openSync, statSync, writeFileSync } from "node:fs";
import { basename, dirname, resolve } from "node:path";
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
  if (path === "") throw new InputError("The name of the file to write is empty.");
  if (isFolder(path)) throw cannotWrite(path, "it is a folder");
  if (!isFolder(dirname(path))) throw cannotWrite(path, `there is no folder ${dirname(path)}`);
  return path;
}

/** Also through a link, or by another spelling. A file that is not there yet is known by its folder and its name. */
export function isSameFile(one: string, other: string): boolean {
  const identityOf = (path: string): string => {
    try {
      const { dev, ino } = statSync(path, { bigint: true });
      return `${dev}:${ino}`;
    } catch {
      return path === dirname(path) ? path : `${identityOf(dirname(path))}/${basename(path)}`;
    }
  };
  return identityOf(resolve(one)) === identityOf(resolve(other));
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
