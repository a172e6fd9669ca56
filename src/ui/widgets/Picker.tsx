import { memo, type ReactNode } from "react";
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
} from "react-aria-components";
import { matches } from "../search.ts";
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

interface PickerProps {
  readonly label: string;
  readonly help?: string;
  readonly value: string;
  /** What the choice is called, if not as its entry is. */
  readonly shown?: string;
  readonly groups: readonly Group[];
  readonly onPick: (key: string) => void;
}

/** A long menu: grouped, searchable, and with a line on what each entry is for. */
export const Picker = memo(function Picker({ label, help, value, shown, groups, onPick }: PickerProps): ReactNode {
  const name = shown ?? groups.flatMap(({ entries }) => entries).find(({ key }) => key === value)?.name;
  return (
    <Select className="row" value={value} onChange={(key) => onPick(String(key))}>
      <Label className="label">
        <span title={help}>{label}</span>
      </Label>
      <Button className="field picker">
        <SelectValue>{name}</SelectValue>
        <Icon name="chevron" />
      </Button>
      <Popover className="popover menu" placement={innerWidth > 760 ? "right top" : "bottom start"} offset={4}>
        <Autocomplete filter={matches}>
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
      </Popover>
    </Select>
  );
});
