import { existsSync, readdirSync, statSync } from "node:fs";
import { availableParallelism } from "node:os";
import { basename, join } from "node:path";
import { formatCsv } from "../experiment/csv.ts";
import { suggest } from "../experiment/schema/fields.ts";
import { COURSE } from "../lessons/chapters.ts";
import { courseLesson } from "../lessons/course.ts";
import type { HandedFile } from "../lessons/homework/hand-in.ts";
import { markClass } from "../lessons/homework/marking.ts";
import { carriedSource, lanesFor, markersOn } from "../lessons/homework/solving.ts";
import { tableOf } from "../lessons/homework/table.ts";
import type { Lesson } from "../lessons/lesson.ts";
import { readLesson, requireLessonSize } from "../lessons/read.ts";
import { decodeText, quote } from "../matrix-files/text.ts";
import { InputError } from "../numerics/errors.ts";
import { Thread } from "../threads/thread.ts";
import { deliver, isSameFile } from "./destination.ts";
import { readFile, THREAD_URL } from "./host.ts";
import { printable } from "./output.ts";
import { followProgress } from "./progress.ts";

/** Whatever is wrong with the path is said when it is read. */
function kindOf(path: string): { size: number; isFolder: boolean } {
  try {
    const kind = statSync(path);
    return { size: kind.size, isFolder: kind.isDirectory() };
  } catch {
    return { size: 0, isFolder: false };
  }
}

function lessonAt(name: string): Lesson {
  // A folder of hand-ins may well be named after its lesson.
  if (COURSE.includes(name) && (!existsSync(name) || kindOf(name).isFolder)) return courseLesson(name);
  if (!existsSync(name) && /^[\w-]+$/.test(name))
    throw new InputError(`${quote(name)} is neither a file nor a lesson of the course. ${suggest(name, COURSE)}`);
  requireLessonSize(name, kindOf(name).size);
  const { lesson, mistakes } = readLesson(decodeText(readFile(name, name)));
  if (!lesson) throw new InputError(`${name}, line ${mistakes[0].line}: ${mistakes[0].message}`);
  return lesson;
}

/** Not every shell expands a star. Links to folders are not followed, so there is no circle. */
function filesIn(folder: string): string[] {
  return readdirSync(folder, { withFileTypes: true })
    .filter(({ name }) => !name.startsWith("."))
    .sort((p, q) => p.name.localeCompare(q.name, "en"))
    .flatMap((entry) =>
      entry.isDirectory() ? filesIn(join(folder, entry.name)) : entry.isFile() ? join(folder, entry.name) : [],
    );
}

function handed(path: string): HandedFile {
  return { name: path, size: kindOf(path).size, read: async () => readFile(path, basename(path)) };
}

export async function markFiles(name: string, given: readonly string[], { out }: { out?: string }): Promise<void> {
  const lesson = lessonAt(name);
  const isOut = (path: string): boolean => out !== undefined && isSameFile(out, path);
  if ([name, ...given].some((path) => existsSync(path) && isOut(path)))
    throw new InputError(`--out would overwrite ${out}, which is to be read.`);
  const paths = given.flatMap((path) =>
    kindOf(path).isFolder ? filesIn(path).filter((each) => !isSameFile(each, name) && !isOut(each)) : path,
  );
  if (paths.length === 0) throw new InputError(`There is no file in ${given.join(", ")}.`);

  const threads: Thread[] = [];
  const marker = markersOn({
    lanes: lanesFor(availableParallelism()),
    run: (kind, input, lane, signal) =>
      (threads[lane] ??= new Thread(THREAD_URL)).do(kind, input as never, { signal }) as never,
    sourceOf: carriedSource,
  })(new AbortController().signal);
  const rows = await followProgress((tell) => {
    const [start, count] = [performance.now(), paths.length];
    let done = 0;
    tell({ place: { part: { noun: "hand-in", number: 1, count } }, estimate: undefined });
    return markClass(lesson, paths.map(handed), marker, () => {
      const seconds = ((performance.now() - start) / 1000) * (count / ++done - 1);
      tell({
        place: { part: { noun: "hand-in", number: Math.min(done + 1, count), count } },
        estimate: { seconds, ground: "perhaps" },
      });
    });
  }).finally(() => threads.forEach((thread) => thread.close()));
  const table = tableOf(lesson, rows).map((row) =>
    row.map((cell) => (typeof cell === "string" ? printable(cell) : cell)),
  );
  deliver([formatCsv(table)], out);
}
