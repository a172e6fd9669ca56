import katex from "katex";
import styles from "katex/dist/katex.min.css?raw";
import { useLayoutEffect, useRef, type ReactNode } from "react";

const FONTS = import.meta.glob<string>("../../../node_modules/katex/dist/fonts/*.woff2", {
  query: "?url",
  import: "default",
  eager: true,
});

// KaTeX's style sheet names each font in three formats, and importing it as it is would bundle them all.
const withOwnFonts = styles.replace(
  /src:url\((fonts\/[\w-]+\.woff2)\)[^;}]*/g,
  (_, path: string) => `src:url("${FONTS[`../../../node_modules/katex/dist/${path}`]}") format("woff2")`,
);
document.head.append(Object.assign(document.createElement("style"), { textContent: withOwnFonts }));

/** Typeset TeX, which may be a stranger's. This file brings KaTeX with it, so import it only from a lazy page. */
export function Formula({ tex, display = false }: { tex: string; display?: boolean }): ReactNode {
  const holder = useRef<HTMLSpanElement>(null);
  useLayoutEffect(() => {
    const element = holder.current!;
    katex.render(tex, element, { displayMode: display, throwOnError: false, strict: false, maxSize: 20 });
    if (!display) return undefined;
    // A formula that is too wide scrolls, and the keyboard must be able to reach it.
    const observer = new ResizeObserver(() => {
      if (element.scrollWidth > element.clientWidth) element.tabIndex = 0;
      else element.removeAttribute("tabindex");
    });
    observer.observe(element);
    return () => observer.disconnect();
  }, [tex, display]);
  return (
    <span
      ref={holder}
      className="formula"
      style={display ? { display: "block", overflow: "auto hidden" } : undefined}
    />
  );
}
