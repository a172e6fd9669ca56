import { memo, useState, type ReactNode } from "react";
import {
  Autocomplete,
  Button,
  Header,
  Input,
  Label,
  ListBox,
  ListBoxItem,
  ListBoxSection,
  Popover,
  SearchField,
  Select,
  SelectValue,
  Text,
  type Key,
} from "react-aria-components";
import { matches } from "../search.ts";
import { TextButton } from "./buttons.tsx";
import { Icon } from "./Icon.tsx";

export interface Entry {
  readonly key: string;
  readonly name: string;
  readonly summary: string;
  /** What else a search finds it by. */
  readonly otherNames?: string;
}

export interface Group {
  readonly heading: string;
  readonly entries: readonly Entry[];
}

/** It opens on `first`. A click shows the `rest` too, and a search covers all. */
export interface Menu {
  readonly first: Group;
  readonly rest: readonly Group[];
  readonly onlyFound?: Group;
}

/** A further way to choose, at the foot of the menu. */
export interface OtherWay {
  readonly label: string;
  readonly open: () => void;
}

interface PickerProps {
  readonly label: string;
  readonly help?: string;
  readonly value: string;
  /** What the choice is called, if not as its entry is. */
  readonly shown?: string;
  readonly menu: Menu;
  readonly other?: OtherWay;
  readonly onPick: (key: string) => void;
}

/** A long menu: short at first, searchable, and with a line on what each entry is for. */
export const Picker = memo(function Picker({ label, help, value, shown, menu, other, onPick }: PickerProps): ReactNode {
  const [[isOpen, setOpen], [isWhole, setWhole], [query, setQuery]] = [useState(false), useState(false), useState("")];
  const { first, rest, onlyFound } = menu;
  const all = [first, ...rest, ...(onlyFound ? [onlyFound] : [])];
  const chosen = all.flatMap(({ entries }) => entries).find(({ key }) => key === value);
  const listed = query ? all : isWhole ? [first, ...rest] : [first];
  const isListed = !chosen || listed.some(({ entries }) => entries.includes(chosen));
  const groups = isListed ? listed : [{ heading: "Chosen", entries: [chosen] }, ...listed];
  const more = rest.reduce((sum, { entries }) => sum + entries.length, 0);
  function toggle(to: boolean): void {
    setOpen(to);
    setWhole(false);
    setQuery("");
  }
  function pick(key: Key | null): void {
    // The hidden <select>, which a browser may fill in, has a blank entry too.
    if (key) onPick(String(key));
  }
  return (
    <Select className="row" value={value} isOpen={isOpen} onOpenChange={toggle} onChange={pick}>
      <Label className="label">
        <span title={help}>{label}</span>
      </Label>
      <Button className="field picker">
        <SelectValue>{shown ?? chosen?.name}</SelectValue>
        <Icon name="chevron" />
      </Button>
      <Popover className="popover menu" placement={innerWidth > 760 ? "right top" : "bottom start"} offset={4}>
        <Autocomplete filter={matches} inputValue={query} onInputChange={setQuery}>
          <SearchField aria-label="Search" autoFocus={matchMedia("(pointer: fine)").matches}>
            <Input className="field" placeholder="Search" role="combobox" aria-expanded />
          </SearchField>
          <ListBox className="entries" renderEmptyState={() => <p className="note">Nothing matches.</p>}>
            {groups.map(({ heading, entries }) => (
              <ListBoxSection key={heading}>
                <Header className="heading">{heading}</Header>
                {entries.map((entry) => (
                  <ListBoxItem
                    className="entry"
                    key={entry.key}
                    id={entry.key}
                    textValue={`${entry.name} ${entry.summary} ${entry.otherNames ?? ""}`}
                  >
                    <Text slot="label">{entry.name}</Text>
                    <Text slot="description">{entry.summary}</Text>
                  </ListBoxItem>
                ))}
              </ListBoxSection>
            ))}
          </ListBox>
        </Autocomplete>
        <div className="menu-foot">
          {more > 0 && !query && (
            <TextButton aria-expanded={isWhole} onClick={() => setWhole(!isWhole)}>
              {isWhole ? "Show fewer" : `Show ${more} more`}
            </TextButton>
          )}
          {other && <TextButton onClick={() => (toggle(false), other.open())}>{other.label}</TextButton>}
        </div>
      </Popover>
    </Select>
  );
});
