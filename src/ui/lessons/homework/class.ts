// The class that is being marked. It lasts as long as the page, and nothing of it is stored.
import { greatest, rollup } from "d3-array";
import { create } from "zustand";
import { COURSE } from "../../../lessons/chapters.ts";
import { courseText } from "../../../lessons/course.ts";
import { isSameText, readHandIn, type HandedFile } from "../../../lessons/homework/hand-in.ts";
import { markClass, type Row } from "../../../lessons/homework/marking.ts";
import { editionOf } from "../../../lessons/homework/without-answers.ts";
import type { Lesson } from "../../../lessons/lesson.ts";
import { readLesson, titleOf } from "../../../lessons/read.ts";
import { quote } from "../../../matrix-files/text.ts";
import { InputError, messageOf } from "../../../numerics/errors.ts";
import { bytesOf } from "../../files/blobs.ts";
import { goTo, useRoute } from "../../state/address.ts";
import { notify } from "../../state/screen.ts";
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

const textWith = (id: string): string =>
  COURSE.includes(id) ? courseText(id) : (useShelf.getState().lessons[id] ?? "");

function lessonWith(id: string): Lesson {
  const { lesson, mistakes } = readLesson(textWith(id));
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

/** The lesson in a text, if it has this title and its answers. */
function fullLesson(text: string, title: string): Lesson | undefined {
  const { lesson } = isSameText(titleOf(text), title) ? readLesson(text) : {};
  return lesson?.isWithoutAnswers ? undefined : lesson;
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
  const candidates = [...Object.keys(useShelf.getState().lessons).reverse(), ...COURSE].flatMap((id) => {
    const lesson = title !== undefined && fullLesson(textWith(id), title);
    return lesson ? { id, edition: editionOf(lesson) } : [];
  });
  // Of several texts, the one that is chosen already, or else the one that most students had, or else the newest.
  const chosen = candidates.find(({ id }) => id === useClass.getState().id);
  return {
    title,
    id: (chosen ?? greatest(candidates, ({ edition }) => named.filter((each) => each.edition === edition).length))?.id,
  };
}

async function lessonsAmong(files: readonly File[], title: string): Promise<{ file: File; text: string }[]> {
  const texts = await Promise.all(files.map((file) => textOfLesson(file).catch(() => "")));
  return texts.flatMap((text, k) => (fullLesson(text, title) ? { file: files[k], text } : []));
}

const identityOf = ({ name, size, lastModified }: File): string => `${size} ${lastModified} ${name}`;

/**
 * Adds files to the class, and marks it. A lesson that comes by itself is the one to mark against. One among the hand-ins may
 * be a student's, so it serves only if the browser has no other.
 */
export async function takeFiles(given: readonly File[], kinds: readonly string[]): Promise<void> {
  const lessonFiles = given.filter((_, k) => kinds[k] === "lesson");
  const isLone = given.length === 1 && lessonFiles.length === 1;
  const known = new Set(useClass.getState().files.map(identityOf));
  const fresh = isLone ? [] : given.filter((file) => !known.has(identityOf(file)));
  let files = [...useClass.getState().files, ...fresh].sort((p, q) => p.name.localeCompare(q.name));
  stopMarking();
  useClass.setState({ files, rows: [], fault: undefined });
  if (!useRoute.getState().fields.has("marks")) goTo("#marks");
  const { id, title } = isLone ? { id: addLesson(await textOfLesson(given[0])) } : await lessonFor(files);
  const brought = isLone || title === undefined ? [] : await lessonsAmong(lessonFiles, title);
  // More files have come meanwhile.
  if (useClass.getState().files !== files) return;
  let chosen = title === undefined ? (id ?? useClass.getState().id) : id;
  if (brought.length === 1 && (!id || textWith(id) === brought[0].text)) {
    chosen ??= addLesson(brought[0].text);
    files = files.filter((file) => file !== brought[0].file);
    notify({ text: `Marking against ${quote(brought[0].file.name)}.` });
  } else if (brought.length > 0 && id) {
    notify({
      text: `Marking against the lesson that this browser has. To use ${quote(brought[0].file.name)}, drop it by itself.`,
    });
  }
  useClass.setState({ files });
  if (chosen) return markAgainst(chosen);
  const fault =
    title === undefined
      ? "None of these files is a hand-in."
      : `These hand-ins are for ${quote(title)}, and this browser does not have that lesson with its answers. Drop its file here, by itself.`;
  useClass.setState({ id: undefined, lesson: undefined, fault });
}
