// The class that is being marked. It lasts as long as the page, and nothing of it is stored.
import { greatest, rollup } from "d3-array";
import { create } from "zustand";
import { COURSE } from "../../../lessons/chapters.ts";
import { courseLesson, courseText } from "../../../lessons/course.ts";
import { isSameText, readHandIn, type HandedFile } from "../../../lessons/homework/hand-in.ts";
import { markClass, type Row } from "../../../lessons/homework/marking.ts";
import { editionOf } from "../../../lessons/homework/without-answers.ts";
import type { Lesson } from "../../../lessons/lesson.ts";
import { readLesson, titleOf } from "../../../lessons/read.ts";
import { quote } from "../../../matrix-files/text.ts";
import { InputError, messageOf } from "../../../numerics/errors.ts";
import { bytesOf } from "../../files/blobs.ts";
import { goTo, useRoute } from "../../state/address.ts";
import { textOfLesson } from "../open-lesson.ts";
import { addLesson, useShelf } from "../shelf.ts";
import { markerUntil } from "./marker.ts";

interface Class {
  /** Of a lesson of the course, or of one on the shelf. */
  readonly id?: string;
  /** As it was when the marking began. */
  readonly lesson?: Lesson;
  readonly files: readonly File[];
  /** One for each file that has been marked. */
  readonly rows: readonly (Row | undefined)[];
  /** While the marking goes on. */
  readonly marking?: AbortController;
  /** Why there are no marks. */
  readonly fault?: string;
}

export const useClass = create<Class>(() => ({ files: [], rows: [] }));

function handed(file: File): HandedFile {
  const unreadable = (): never => {
    throw new InputError("The file cannot be read. It is a folder, or has changed since it was chosen.");
  };
  return { name: file.name, size: file.size, read: () => bytesOf(file).catch(unreadable) };
}

function lessonWith(id: string): Lesson {
  if (COURSE.includes(id)) return courseLesson(id);
  const { lesson, mistakes } = readLesson(useShelf.getState().lessons[id] ?? "");
  if (!lesson) throw new InputError(`The lesson has a mistake on line ${mistakes[0].line}. ${mistakes[0].message}`);
  return lesson;
}

export function stopMarking(): void {
  useClass.getState().marking?.abort();
  useClass.setState({ marking: undefined });
}

export function clearClass(): void {
  stopMarking();
  useClass.setState({ files: [], rows: [], fault: undefined });
}

/** Marks all the files. Runs that have been solved before are not solved again. */
export async function markAgainst(id: string): Promise<void> {
  stopMarking();
  const marking = new AbortController();
  const tell = (news: Partial<Class>): unknown => marking.signal.aborted || useClass.setState(news);
  try {
    tell({ id, lesson: undefined, rows: [], fault: undefined, marking });
    const lesson = lessonWith(id);
    tell({ lesson });
    const onRow = (index: number, row: Row): void => {
      marking.signal.throwIfAborted();
      tell({ rows: Object.assign([...useClass.getState().rows], { [index]: row }) });
    };
    const rows = await markClass(lesson, useClass.getState().files.map(handed), markerUntil(marking.signal), onRow);
    tell({ rows, marking: undefined });
  } catch (error) {
    tell({ fault: messageOf(error), marking: undefined });
  }
}

/** The teacher's lesson that most of the files are for. A hand-in only names it. */
async function lessonFor(files: readonly File[]): Promise<{ id?: string; title?: string }> {
  const named: { title: string; edition?: string }[] = [];
  for (const file of files) {
    const handIn = await readHandIn(handed(file)).catch(() => undefined);
    if (handIn) named.push({ title: handIn.lesson, edition: handIn.edition });
  }
  const [title] =
    greatest(
      rollup(
        named,
        ({ length }) => length,
        (each) => each.title,
      ),
      ([, count]) => count,
    ) ?? [];
  const texts = [...Object.entries(useShelf.getState().lessons).reverse(), ...COURSE.map((id) => [id, courseText(id)])];
  const candidates = texts.flatMap(([id, text]) => {
    const lesson = title !== undefined && isSameText(titleOf(text), title) && readLesson(text).lesson;
    return lesson && !lesson.isWithoutAnswers ? { id, edition: editionOf(lesson) } : [];
  });
  // Of several texts, the one that is chosen already, or else the one that most students had, or else the newest.
  const chosen = candidates.find(({ id }) => id === useClass.getState().id);
  return {
    title,
    id: (chosen ?? greatest(candidates, ({ edition }) => named.filter((each) => each.edition === edition).length))?.id,
  };
}

const identityOf = ({ name, size, lastModified }: File): string => `${size} ${lastModified} ${name}`;

/** Adds files to the class, and marks it. One of them may be the lesson. */
export async function takeFiles(given: readonly File[], lessonFile?: File): Promise<void> {
  const brought = lessonFile && addLesson(await textOfLesson(lessonFile));
  const known = new Set(useClass.getState().files.map(identityOf));
  const fresh = given.filter((file) => file !== lessonFile && !known.has(identityOf(file)));
  const files = [...useClass.getState().files, ...fresh].sort((p, q) => p.name.localeCompare(q.name));
  stopMarking();
  useClass.setState({ files, rows: [], fault: undefined });
  if (!useRoute.getState().fields.has("marks")) goTo("#marks");
  const { id, title } = brought ? { id: brought, title: undefined } : await lessonFor(files);
  // More files have come meanwhile.
  if (useClass.getState().files !== files) return;
  const chosen = id ?? (title === undefined ? useClass.getState().id : undefined);
  if (chosen) return markAgainst(chosen);
  const fault =
    title === undefined
      ? "None of these files is a hand-in."
      : `These hand-ins are for ${quote(title)}, and this browser does not have that lesson with its answers. Drop its file here.`;
  useClass.setState({ id: undefined, lesson: undefined, fault });
}
