import { memo, type ReactNode } from "react";
import { Button, Menu, MenuItem, MenuTrigger, Popover, Text } from "react-aria-components";
import { useShallow } from "zustand/react/shallow";
import { PANEL_IDS } from "../../experiment/schema/view.ts";
import { panelsOf } from "../../experiment/shown.ts";
import { useKind, useShownScene } from "../live/shown.ts";
import { useLab } from "../state/store.ts";
import { addPanel } from "./Panels.tsx";
import { PANELS } from "./registry.ts";

export const AddPanel = memo(function AddPanel(): ReactNode {
  const shown = useLab(useShallow(({ experiment }) => panelsOf(experiment.view)));
  const suited = useShownScene(useShallow(({ scene }) => PANEL_IDS.filter((id) => PANELS[id].suits?.(scene) ?? true)));
  const kind = useKind();
  const absent = suited.filter((id) => !shown.includes(id) && (PANELS[id].kinds?.includes(kind) ?? true));
  return (
    <MenuTrigger>
      <Button className="pill" isDisabled={absent.length === 0}>
        + Panel
      </Button>
      <Popover className="popover menu" placement="top end">
        <Menu className="entries">
          {absent.map((id) => (
            <MenuItem className="entry" key={id} textValue={PANELS[id].title} onAction={() => addPanel(id)}>
              <Text slot="label">{PANELS[id].title}</Text>
              <Text slot="description">{PANELS[id].summary}</Text>
            </MenuItem>
          ))}
        </Menu>
      </Popover>
    </MenuTrigger>
  );
});
