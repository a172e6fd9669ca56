import { useScreen } from "../../state/screen.ts";

/** Browsers allow it only in answer to a click or a key, and some never do. The presentation then fills the window. */
export function goFullScreen(): void {
  if (document.fullscreenEnabled) document.documentElement.requestFullscreen().catch(() => {});
}

export function startPresenting(): void {
  useScreen.setState({ isPresenting: true });
  goFullScreen();
}

export function stopPresenting(): void {
  useScreen.setState({ isPresenting: false });
  if (document.fullscreenElement) document.exitFullscreen().catch(() => {});
}
