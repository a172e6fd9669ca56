import { lazy, Suspense, useState, type ReactNode } from "react";
import "./add-to-lesson.css";

const AddStepDialog = lazy(async () => ({ default: (await import("./teach/AddStepDialog.tsx")).AddStepDialog }));

/** The header's way into the lesson builder. This is all of the lessons that the first screen loads. */
export function AddToLesson(): ReactNode {
  const [isOpen, setOpen] = useState(false);
  const label = "Add to a lesson";
  return (
    <>
      <button
        type="button"
        className="icon-button add-to-lesson"
        aria-label={label}
        title={label}
        onClick={() => setOpen(true)}
      >
        <svg className="icon" viewBox="0 0 16 16" aria-hidden>
          <path d="M3 12.75V3.5A1.5 1.5 0 0 1 4.5 2H13v9.5H4.25a1.25 1.25 0 0 0 0 2.5H13M8 4.9v3.7M6.15 6.75h3.7" />
        </svg>
      </button>
      <Suspense>{isOpen && <AddStepDialog onClose={() => setOpen(false)} />}</Suspense>
    </>
  );
}
