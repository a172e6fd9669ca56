import { useEffect, useMemo, type ReactNode } from "react";
import { unpack } from "../../experiment/link.ts";
import { COURSE } from "../../lessons/chapters.ts";
import { courseLesson } from "../../lessons/course.ts";
import type { Mistake } from "../../lessons/lesson.ts";
import { readLesson, type Reading } from "../../lessons/read.ts";
import { decodeText, quote } from "../../matrix-files/text.ts";
import { messageOf } from "../../numerics/errors.ts";
import { goTo, useRoute } from "../state/address.ts";
import { TextButton } from "../widgets/buttons.tsx";
import { Course } from "./Course.tsx";
import { Marks } from "./homework/Marks.tsx";
import { StudentScreen } from "./homework/StudentScreen.tsx";
import { OwnPlayer } from "./player/OwnPlayer.tsx";
import { progressIdOf } from "./progress.ts";
import { addLesson, listLinkedLesson, useShelf } from "./shelf.ts";
import { Editor } from "./teach/Editor.tsx";
import { Semester } from "./teach/Semester.tsx";
import "./lessons.css";
import "./player/player.css";
import "./homework/homework.css";

const ALL_LESSONS = { label: "All lessons", address: "#lessons" };

/** The course, a lesson of it, a teacher's lesson that is in the address, the editor, a class's homework, or the weeks. */
export function Lessons(): ReactNode {
  const fields = useRoute((route) => route.fields);
  const [id, packed, edited] = ["lesson", "lesson-file", "teach"].map((name) => fields.get(name));
  const isOnShelf = useShelf(({ lessons }) => edited !== null && Object.hasOwn(lessons, edited));
  if (packed !== null) return <LinkedLesson packed={packed} />;
  if (fields.has("student")) return <StudentScreen />;
  if (fields.has("semester")) return <Semester />;
  if (fields.has("marks")) return <Marks />;
  if (edited !== null)
    return isOnShelf ? (
      <Editor key={edited} id={edited} />
    ) : (
      <Course fault="That lesson is not kept in this browser." />
    );
  if (id === null) return <Course />;
  if (!COURSE.includes(id)) return <Course fault={`There is no lesson ${quote(id)}.`} />;
  const next = COURSE[COURSE.indexOf(id) + 1];
  const onward = next ? { label: "Next lesson", address: `#lesson=${next}` } : ALL_LESSONS;
  return <OwnPlayer lesson={courseLesson(id)} id={id} address={`#lesson=${id}`} onward={onward} />;
}

function readLink(packed: string): Partial<Reading> & { text?: string; fault?: string } {
  try {
    const text = decodeText(unpack(packed));
    return { text, ...readLesson(text) };
  } catch (error) {
    return { fault: messageOf(error) };
  }
}

function LinkedLesson({ packed }: { packed: string }): ReactNode {
  const { lesson, mistakes, text, fault } = useMemo(() => readLink(packed), [packed]);
  useEffect(() => lesson && listLinkedLesson(text!), [lesson, text]);
  const explain = ({ line, message }: Mistake): ReactNode => (
    <>
      The lesson in this link has a mistake on line {line}. {message}{" "}
      <TextButton onClick={() => goTo(`#teach=${addLesson(text!)}`)}>Edit it</TextButton>
    </>
  );
  if (!lesson) return <Course fault={mistakes ? explain(mistakes[0]) : fault} />;
  const address = `#lesson-file=${packed}`;
  return (
    <OwnPlayer lesson={lesson} id={progressIdOf(lesson)} address={address} onward={ALL_LESSONS} explain={explain} />
  );
}
