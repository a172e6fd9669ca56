import AxeBuilder from "@axe-core/playwright";
import { expect } from "./support.ts";

/** Plotly's thousands of nodes are hidden from screen readers: each plot is one image, with a description. */
export async function audit(page, what, only) {
  const axe = new AxeBuilder({ page }).exclude(".plot > div").options({ resultTypes: ["violations"] });
  const { violations } = await (only ? axe.include(only) : axe).setLegacyMode().analyze();
  const found = violations.flatMap(({ id, nodes }) =>
    nodes.map((node) => `${id}: ${node.html} ${node.failureSummary}`),
  );
  expect.soft(found, what).toEqual([]);
}
