import { expect, test } from "vitest";
import { findingsOf } from "./support.ts";

const START = {
  version: 1,
  problem: { id: "poisson", grid: [31, 31] },
  runs: [{ solver: { id: "cg" }, preconditioner: { id: "chebyshev", degree: 2, interval: "exact" } }],
  view: { panels: ["scaling", "cycle"], controls: ["step"] },
};

const lessonWith = (move) => `---
lesson: 1
title: Finer grids
---

## One step

\`\`\`experiment
${JSON.stringify(START)}
\`\`\`

On the next grid it takes {{next}} steps.

### Try
Use the panel.

\`\`\`move
${JSON.stringify(move)}
\`\`\`

### Explain
That was it.

\`\`\`figures
next = 93 runs.0.iterations { "problem.grid": [63, 63] }
\`\`\`
`;

test.each([
  ["view.scaling.measure", "flops"],
  ["view.cycle.stage", 1],
  ["view.cycle.show", "levels"],
])("a step quotes another grid, and moves %s on its panel", async (path, value) => {
  expect(await findingsOf(lessonWith({ [path]: value }))).toEqual([]);
});

test.each([
  ["view.scaling.largest", 511],
  ["view.cycle.start", "own"],
])("%s needs the panel's options", async (path, value) => {
  const [{ message }] = await findingsOf(lessonWith({ [path]: value }));
  expect(message).toBe(`The move changes ${path}, and the step shows no control for that.`);
});
