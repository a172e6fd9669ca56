import { memo, type ReactNode } from "react";
import { Button, Menu, MenuItem, MenuTrigger, Popover, Text } from "react-aria-components";
import { FIRST_PANELS, PANEL_IDS } from "../../experiment/schema/view.ts";
import { useKind, useShownScene } from "../live/loop.ts";
import { useLab } from "../state/store.ts";
import { addPanel } from "./Panels.tsx";
import { PANELS } from "./registry.ts";

export const AddPanel = memo(function AddPanel(): ReactNode {
  const shown = useLab(({ experiment }) => (experiment.view.panels ?? FIRST_PANELS).join()).split(",");
  const kind = useKind();
  const idle = useShownScene(({ scene }) => PANEL_IDS.filter((id) => PANELS[id].suits?.(scene) === false).join());
  const absent = PANEL_IDS.filter(
    (id) => ![...shown, ...idle.split(",")].includes(id) && PANELS[id].kinds?.includes(kind) !== false,
  );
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
