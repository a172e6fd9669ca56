import { useEffect, useEffectEvent } from "react";

/** Acts when a condition comes true, and not while it stays so: that would undo what another tab does to the progress. */
export function useWhen(isSo: boolean, act: () => unknown): void {
  const onTrue = useEffectEvent(act);
  useEffect(() => {
    if (isSo) onTrue();
  }, [isSo]);
}
