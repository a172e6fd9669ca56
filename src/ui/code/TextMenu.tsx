import type { ReactNode } from "react";
import { Button, Header, Menu, MenuItem, MenuSection, MenuTrigger, Popover, Text } from "react-aria-components";
import { download } from "../classroom/download.ts";
import { reporting } from "../files/attempt.ts";
import { chooseFile } from "../files/open.ts";
import { shortened } from "../shortened.ts";
import { Icon } from "../widgets/Icon.tsx";
import { runText } from "./actions.ts";
import { EXAMPLES } from "./examples.ts";
import { openScriptAt } from "./open-script.ts";
import type { Placed } from "./scripts.ts";
import { textOf, useTexts } from "./texts.ts";

function Entry({ name, summary, act }: { name: string; summary?: string; act: () => void }): ReactNode {
  return (
    <MenuItem className="entry" textValue={name} onAction={act}>
      <Text slot="label">{name}</Text>
      {summary && <Text slot="description">{summary}</Text>}
    </MenuItem>
  );
}

const WHEN = new Intl.DateTimeFormat("en-GB", { dateStyle: "medium", timeStyle: "short" });

function Entries({ script, hasExamples }: MenuProps): ReactNode {
  const { path, role } = script;
  const shown = textOf(script);
  const earlier = useTexts(role).filter(
    ({ text }, i, all) => text !== shown && text.trim() && all.findIndex((each) => each.text === text) === i,
  );
  const open = (file: File): unknown => reporting(() => openScriptAt(path, file));
  return (
    <Menu className="entries">
      {hasExamples && (
        <MenuSection>
          <Header className="heading">Examples</Header>
          {EXAMPLES[role].map(({ name, summary, code }) => (
            <Entry key={name} name={name} summary={summary} act={() => runText(path, code)} />
          ))}
        </MenuSection>
      )}
      <MenuSection>
        <Header className="heading">File</Header>
        <Entry name="Open a .m file…" act={() => chooseFile(open, ".m,.txt")} />
        <Entry name="Save as a .m file" act={() => download(`my_${role}.m`, new Blob([shown]))} />
      </MenuSection>
      {earlier.length > 0 && (
        <MenuSection>
          <Header className="heading">Your earlier texts</Header>
          {earlier.map(({ text, at }) => {
            const lines = text.trim().split("\n");
            const summary = `${lines.length} ${lines.length === 1 ? "line" : "lines"}, ${WHEN.format(at)}`;
            return <Entry key={text} name={shortened(lines[0])} summary={summary} act={() => runText(path, text)} />;
          })}
        </MenuSection>
      )}
    </Menu>
  );
}

interface MenuProps {
  readonly script: Placed;
  /** In a lesson they might be the answer. */
  readonly hasExamples: boolean;
}

/** Other texts for the editor. */
export function TextMenu(props: MenuProps): ReactNode {
  return (
    <MenuTrigger>
      <Button className="pill with-chevron">
        {props.hasExamples ? "Examples" : "Texts"} <Icon name="chevron" />
      </Button>
      <Popover className="popover menu texts" placement="bottom start">
        <Entries {...props} />
      </Popover>
    </MenuTrigger>
  );
}
