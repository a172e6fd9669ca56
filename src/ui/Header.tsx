import { useState, type ReactNode } from "react";
import { OpenDialog } from "./files/OpenDialog.tsx";
import { AddToLesson } from "./lessons/AddToLesson.tsx";
import { PAGES } from "./pages.ts";
import { useRoute } from "./state/address.ts";
import { chooseTheme, notify, useScreen } from "./state/screen.ts";
import { redo, undo, useLab } from "./state/store.ts";
import { IconButton } from "./widgets/Icon.tsx";

export function Header(): ReactNode {
  const { isLab, page } = useRoute();
  const isDark = useScreen(({ theme }) => theme === "dark");
  return (
    <header className="top">
      <h1>Krylov Lab</h1>
      <nav aria-label="Pages">
        <a href="#lab" aria-current={isLab ? "page" : undefined}>
          Lab
        </a>
        {PAGES.map((each) => (
          <a key={each.name} href={`#${each.fields[0]}`} aria-current={each === page ? "page" : undefined}>
            {each.name}
          </a>
        ))}
      </nav>
      {isLab && <History />}
      {isLab && <AddToLesson />}
      <IconButton
        icon={isDark ? "sun" : "moon"}
        label={isDark ? "Light theme" : "Dark theme"}
        onClick={() => chooseTheme(isDark ? "light" : "dark")}
      />
      {isLab && <Open />}
    </header>
  );
}

function History(): ReactNode {
  const [canUndo, canRedo] = [useLab(({ past }) => past.length > 0), useLab(({ future }) => future.length > 0)];
  return (
    <>
      <IconButton icon="undo" label="Undo" disabled={!canUndo} onClick={undo} />
      <IconButton icon="redo" label="Redo" disabled={!canRedo} onClick={redo} />
    </>
  );
}

function Open(): ReactNode {
  const [isOpen, setOpen] = useState(false);
  function open(): void {
    notify(undefined);
    setOpen(true);
  }
  return (
    <>
      <button type="button" className="button" onClick={open}>
        Open…
      </button>
      {isOpen && <OpenDialog onClose={() => setOpen(false)} />}
    </>
  );
}
