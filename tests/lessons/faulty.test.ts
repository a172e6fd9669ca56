import { describe, expect, test } from "vitest";
import { readLesson } from "../../src/lessons/read.ts";
import { EXAMPLE, findingsOf } from "./support.ts";

const fenced = (name, content) =>
  `\`\`\`${name}\n${typeof content === "string" ? content : JSON.stringify(content)}\n\`\`\``;
const CG = { solver: { id: "cg" } };
const POLYNOMIAL = { ...CG, preconditioner: { id: "least-squares", degree: 4, interval: [0, 8] } };
const DEGREE = "runs.0.preconditioner.degree";

/** The example, and a third step that starts from its second with some changes. */
const withStep = (text, changes) =>
  `${EXAMPLE}\n## More\n\n${changes ? fenced("experiment", changes) : ""}\n\n${text}\n`;
const withMove = (move, changes, task = "Do it.") => withStep(`### Try\n${task}\n${fenced("move", move)}`, changes);
const withGoal = (goal, move, changes) =>
  withStep(`### Challenge\nDo it.\n${fenced("goal", goal)}\n${move ? fenced("move", move) : ""}`, changes);
const edited = (right, wrong) => EXAMPLE.replace(right, () => wrong);
const secondBlock = (opening) => EXAMPLE.replace(/```experiment(?=\n\{ "runs)/, opening);
const showing = (...controls) => ({ "view.controls": controls });
const TWO_RUNS = { runs: [POLYNOMIAL, POLYNOMIAL], "view.run": 0 };

const FAULTY = {
  blocks: [
    ["experimnet", secondBlock("```experimnet"), /Did you mean “experiment”/],
    ["Experiment:", secondBlock("```Experiment:"), /Did you mean “experiment”/],
    ["json", secondBlock("```json"), /named “json” is only shown/],
    ["no name", secondBlock("```"), /without a name/],
    ["mvoe", withStep(`### Try\nDo it.\n${fenced("mvoe", "{}")}`), /Did you mean “move”/],
    ["solution", withStep(`### Try\nDo it.\n${fenced("solution", { [DEGREE]: 8 })}`), /“move”/],
    ["figure", withStep(fenced("figure", "x = 1 runs.0.iterations")), /Did you mean “figures”/],
    ["numbers", withStep(fenced("numbers", "x = 1 runs.0.iterations")), /Did you mean “figures”/],
    ["target", withStep(fenced("target", "runs.0.iterations <= 3")), /Did you mean “goal”/],
    ["two backticks", withStep("``experiment\n{}\n``"), /write ```experiment/],
    ["apostrophes", withStep("'''move\n{}\n'''"), /write ```move/],
    ["indented", withStep("    ```move\n    {}\n    ```"), /write ```move/],
    ["quoted", withStep("> ```figures\n> ```"), /write ```figures/],
  ],
  headings: [
    ...["###Hint", "#### Hint", "#### hint", "# Hint", "**Hint**", "Hint:", "    ### Hint"].map((wrong) => [
      wrong,
      edited("### Hint", wrong),
      /write “### Hint”/,
    ]),
    ["## Hint", edited("### Hint", "## Hint"), /begins a new step/],
    ["##Step", withStep("##Another step"), /needs a space/],
    ["# Step", withStep("# Another step"), /A step begins with/],
    ["an empty part", edited("Double it.", ""), /“Hint” has no text/],
  ],
  prose: [
    ...["{{fast}", "{fast}}", "{fast}", "{ {fast} }", "{{{fast}}}}}", "{{fast iterations}}", "{{}}"].map((wrong) => [
      wrong,
      edited("{{fast}}", wrong),
      /two braces on each side/,
    ]),
    ["{{Fast}}", edited("{{fast}}", "{{Fast}}"), /no figure “Fast”/],
    ["an unknown figure in a formula", edited("{{fast}}", "$k = {{fats}}$"), /no figure “fats”/],
    ["an open formula", edited("$p$", "$p"), /a \$ at each end/],
    ["a spaced formula", edited("$p$", "$ p $"), /a \$ at each end/],
    ["TeX outside a formula", edited("$p$", String.raw`\kappa`), /a \$ at each end/],
    ["open bold", edited("**Degree**", "**Degree"), /Bold text/],
    ["a link to no lesson", edited("Double it.", "See [this](#lesson=helmholz)."), /Did you mean “helmholtz”/],
  ],
  choices: [
    ["[]", edited("- [ ] About half", "- [ ] Fewer\n- [] About half"), /A choice begins with/],
    ["numbered", edited("- [ ] About half", "1. [ ] Fewer\n- [ ] About half"), /A choice begins with/],
    ["all right", edited("[ ]", "[x]"), /Every choice/],
    ["twice", edited("About half as many", "About a quarter"), /given twice/],
    ["text below", edited("About a quarter", "About a quarter\n\nThink first."), /part of the choice above/],
    ["no Predict", edited("### Predict\n", ""), /belongs under/],
  ],
  challenges: [
    ["no solution, and none exists", withGoal("runs.0.iterations <= 0"), /Store a solution/],
    ["met at the start", withGoal("runs.0.iterations <= 99", { [DEGREE]: 8 }), /met before/],
    ["at odds", withGoal("runs.0.iterations <= 9\nruns.0.iterations >= 10", { [DEGREE]: 8 }), /does not meet/],
    ["a quantity that it lacks", withGoal("runs.0.tau >= 0", { [DEGREE]: 8 }), /does not meet/],
    [
      "on another run",
      withGoal("runs.1.iterations <= 9", { "runs.1.preconditioner.degree": 8 }, TWO_RUNS),
      /work on runs\.0/,
    ],
  ],
  moves: [
    ["on another run", withMove({ "runs.1.preconditioner.degree": 8 }, TWO_RUNS), /work on runs\.0/],
    [
      "on a run that cannot be selected",
      withMove({ "runs.1.preconditioner.degree": 8 }, { ...TWO_RUNS, "view.hidden": ["runs"] }, "Click run 2."),
      /work on runs\.0/,
    ],
    ["on a hidden control", withMove({ [DEGREE]: 8 }, { "view.hidden": ["preconditioner"] }), /no control/],
    ["on the step, without its slider", withMove({ "view.step": 3 }), /view\.step, and the step shows no/],
    ["on the panels", withMove({ "view.panels": ["spectrum"] }), /view\.panels\.0, and/],
    ["on the controls", withMove({ "view.controls": ["step"] }, showing("panels")), /view\.controls\.0, and/],
    ["on hidden tabs", withMove({ "view.convergence.x": "matvecs" }, { "view.hidden": ["tabs"] }), /no control/],
    ["on an absent panel", withMove({ "view.spectrum.as": "plane" }), /no control/],
    ["on the price", withMove({ "view.price": 10 }), /no control/],
    [
      "to a method with settings that its menu does not bring",
      withMove({ "runs.0.preconditioner": { id: "ssor", omega: 1.37 } }, showing("preconditioner.id")),
      /preconditioner\.omega, and/,
    ],
    ["past the last step", withMove({ "view.step": 40 }, showing("step")), /runs end at step 16/],
    ["to another shape of grid", withMove({ "problem.grid": [20, 20] }, showing("problem.grid")), /gives 20 × 15/],
    ["that changes nothing", withMove({ [DEGREE]: 4 }), /changes nothing/],
    ["to a default, by null", withMove({ "stop.tolerance": null }, showing("stop")), /would not bring/],
    ["that is not the text's", withMove({ [DEGREE]: 8 }, undefined, "Raise it to 6."), /says “to 6”/],
    [
      "to a system that cannot be built",
      withMove({ rhs: { id: "values", values: [1] } }, showing("rhs")),
      /cannot be run/,
    ],
    ["to a refusal", withMove({ "runs.0.preconditioner.interval": [0, 0] }, showing("preconditioner")), /refused/],
  ],
  screens: [
    ["a control that the method lacks", withStep("Look.", showing("preconditioner.omega")), /nothing in this step/],
    ["a third end", withStep("Look.", showing("preconditioner.interval.2")), /nothing in this step/],
    ["a misspelt hidden part", withStep("Look.", { "view.hidden": ["tabel"] }), /no control “tabel”/],
    ["no such run selected", withStep("Look.", { "view.run": 1 }), /counted from 0/],
    ["a task for a slider that is not shown", withStep("### Try\nRaise **Grid**."), /names “Grid”/],
    ["a file left behind", withStep("Look.", { problem: { id: "file", path: "A.mtx" } }), /does not carry/],
  ],
};

describe.each(Object.entries(FAULTY))("faulty %s", (_, lessons) => {
  test.each(lessons)("%s: it still plays, and gets no tick", async (__, text, message) => {
    expect(readLesson(text).lesson).toBeDefined();
    expect((await findingsOf(text)).map((each) => each.message).join("\n")).toMatch(message);
  });
});

test.each([
  [
    "code in other languages",
    withStep(["toml", "go", "yaml", "python"].map((name) => fenced(name, "# Hint")).join("\n")),
  ],
  ["an experiment that is shown on purpose", withStep(fenced("text", { [DEGREE]: 8 }))],
  ["prices, sets and powers", withStep(String.raw`It costs $5, US$7 or 10$. Take {1, 2}, 2**3, \$x and \{\{this\}\}.`)],
  ["TeX's own double braces", withStep(String.raw`$x^{{n}} + \frac{{a}}{{b}}$ and $\def\n#1{\|#1\|} \n{x}$`)],
  [
    "a heading of its own, and addresses",
    withStep("#### Hints on notation\nSee notes.md, <a@example.org> and www.example.org."),
  ],
  ["a step called Challenge", withGoal("runs.0.iterations <= 9", { [DEGREE]: 8 }).replace("## More", "## Challenge")],
  ["a run that the task says to select", withMove({ "runs.1.preconditioner.degree": 8 }, TWO_RUNS, "Click run 2.")],
  ["a grid to type", withMove({ "problem.grid": [20, 20] }, showing("problem.grid"), "Type 20 × 20.")],
  ["a method from its menu", withMove({ "runs.0.preconditioner": { id: "ssor" } }, showing("preconditioner.id"))],
  ["a tab", withMove({ "view.convergence.x": "matvecs" })],
])("%s: the lesson keeps its tick", async (_, text) => {
  expect(await findingsOf(text)).toEqual([]);
});
