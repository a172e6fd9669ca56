import { notify, useScreen, type Notice } from "../state/screen.ts";

/** Says more of the same deed, such as that the storage was full and that a file was left out. */
export function addToNotice(more: Notice): void {
  const { notice } = useScreen.getState();
  notify({
    text: notice ? `${notice.text} ${more.text}` : more.text,
    isError: notice?.isError || more.isError,
    action: more.action ?? notice?.action,
  });
}
