import { useEffect, useState, type ReactNode } from "react";
import { TextButton } from "../../widgets/buttons.tsx";
import { HandInDialog } from "../homework/HandInDialog.tsx";
import { anchorProgress, recordProgress, useProgress } from "../progress.ts";
import { Player, type PlayerProps } from "./Player.tsx";

/** A lesson with the user's own progress, which is kept under `id`. */
export function OwnPlayer({ id, ...props }: Omit<PlayerProps, "progressAt" | "record"> & { id: string }): ReactNode {
  const { lesson } = props;
  const progressAt = useProgress(id, lesson);
  const [isHandingIn, setHandingIn] = useState(false);
  useEffect(() => anchorProgress(id, lesson), [id, lesson]);
  return (
    <>
      <Player
        {...props}
        progressAt={progressAt}
        record={(index, news) => recordProgress(id, lesson, index, news)}
        action={<TextButton onClick={() => setHandingIn(true)}>Hand in</TextButton>}
      />
      {isHandingIn && <HandInDialog lesson={lesson} progressAt={progressAt} onClose={() => setHandingIn(false)} />}
    </>
  );
}
