import { ensureSyntaxTree, getIndentation } from "@codemirror/language";
import { EditorState } from "@codemirror/state";
import { describe, expect, test } from "vitest";
import { EXAMPLES } from "../../src/ui/code/examples.ts";
import { language } from "../../src/ui/code/language.ts";
import { outcomeOf } from "../../src/ui/code/outcome.ts";
import { edited, offeredScripts, scriptAt, scriptsOf } from "../../src/ui/code/scripts.ts";
import { planSweep } from "../../src/ui/panels/sweep/plan.ts";
import { runExperiment } from "../support/run.ts";
import { CG, own, RICHARDSON } from "../support/scripts.ts";
import { stateOf, TestLab } from "./support.ts";

const POISSON = { id: "poisson", grid: [9, 7] };
const [cg, gmres] = [{ id: "cg" }, { id: "gmres" }];
const example = (role, name, values?) => own(EXAMPLES[role].find((each) => each.name === name).code, values);

describe("each example does what the lab's own method does", () => {
  const UNEVEN = { id: "variable-diffusion", grid: [5, 4] };
  const COMPLEX = { id: "helmholtz", grid: [6, 6], wavenumber: 5, walls: "absorbing" };
  const WINDY = { id: "convection-diffusion", grid: [8, 8], velocity: [20, 10] };

  function expectToFollow(problem, runs) {
    const [theirs, mine] = runExperiment({ problem, runs, x0: { id: "ones" }, stop: { tolerance: 1e-4 } }).runs;
    expect([mine.status, mine.iterations]).toEqual(["converged", theirs.iterations]);
    expect(mine.comparison.message).toBe("It follows run 1 at every step.");
  }

  test.for([
    ["CG", POISSON, undefined],
    ["CG", UNEVEN, { id: "ic" }],
    ["GMRES", WINDY, { id: "ilu" }],
    ["GMRES", COMPLEX, undefined],
    ["Jacobi", UNEVEN, undefined],
  ])("the solver %s", ([name, problem, preconditioner]) => {
    const { like, code } = EXAMPLES.solver.find((each) => each.name === name);
    expectToFollow(
      problem,
      [like, own(code)].map((solver) => ({ solver, preconditioner })),
    );
  });

  test.for([
    ["SSOR", undefined, { id: "ssor", omega: 1.2 }],
    ["Chebyshev", undefined, { id: "chebyshev", degree: 4, interval: [0.2, 8] }],
    ["Chebyshev", { degree: 1, lo: 1, hi: 9 }, { id: "chebyshev", degree: 1, interval: [1, 9] }],
  ])("the preconditioner %s", ([name, values, theirs]) => {
    expectToFollow(
      POISSON,
      [theirs, example("preconditioner", name, values)].map((preconditioner) => ({ solver: cg, preconditioner })),
    );
  });

  test.for([
    ["Poisson", { id: "poisson", grid: [6, 6] }],
    ["Convection and diffusion", { id: "convection-diffusion", grid: [6, 6], velocity: [20, 0] }],
  ])("the problem %s", ([name, theirs]) => {
    const [mine, expected] = [example("problem", name, { n: 6 }), theirs].map(
      (problem) =>
        runExperiment({ problem, runs: [{ solver: gmres }], stop: { tolerance: 1e-13 } }, { solution: true }).runs[0]
          .solution,
    );
    expect(mine).toEqual(expected.map((entry) => expect.closeTo(entry, 9)));
  });
});

describe("an edit and the sliders", () => {
  const before = { code: "a = 1; % slider 0 9\nb = 2; % slider 0 9", values: { a: 5, b: 6 } };

  test.for([
    ["stay where they are if their lines do", `% more\n${before.code}`, { a: 5, b: 6 }],
    ["a changed number wins", "a = 3; % slider 0 9\nb = 2; % slider 0 9", { b: 6 }],
    ["one that is gone takes its value along", "a = 1; % slider 0 9\nb = 2;", { a: 5 }],
    ["none leaves no field", "", undefined],
  ])("%s", ([, code, values]) => expect(edited(before, code)).toEqual({ code, values }));

  test("a sweep knows where one stands that has not been moved", () => {
    const { scene } = new TestLab().settle(stateOf({ problem: POISSON, runs: [{ solver: own(RICHARDSON) }] }));
    expect(planSweep(scene, scene.selected).axes[0]).toMatchObject({
      path: "runs.0.solver.values.omega",
      current: 0.2,
    });
  });
});

describe("the scripts that the editor offers", () => {
  const runs = [
    { solver: cg },
    { solver: own(CG), preconditioner: { id: "chebyshev", base: own("M = A;") } },
    { solver: { id: "fgmres" }, preconditioner: { id: "inner-solver", solver: own(CG) } },
  ];
  const offered = (view, asked?) => {
    const { experiment } = stateOf({ problem: own("A = eye(3);"), runs, view });
    return offeredScripts(experiment, experiment.view, asked).map(({ path, role }) => `${path} ${role}`);
  };

  test("are the problem's and the selected run's, nested ones too", () => {
    expect(offered({ run: 1 })).toEqual([
      "problem problem",
      "runs.1.solver solver",
      "runs.1.preconditioner.base preconditioner",
    ]);
    expect(offered({ run: 2 })).toEqual(["problem problem", "runs.2.preconditioner.solver solver"]);
  });

  test("stay while a run without code is selected", () => {
    expect(offered({ run: 0 }, "runs.2.preconditioner.solver")).toEqual(offered({ run: 2 }));
  });

  test("are only those whose control is shown", () => {
    expect(offered({ run: 1, controls: ["solver.code"] })).toEqual(["runs.1.solver solver"]);
    expect(offered({ run: 1, controls: ["solver.values"] })).toEqual([]);
  });
});

describe("what came of a script", () => {
  function outcomesOf(experiment) {
    const { scene } = new TestLab().settle(stateOf({ problem: POISSON, ...experiment }));
    return scriptsOf(scene.experiment).map((script) => outcomeOf(scene, script));
  }

  test("a mistake goes to the script that has it", () => {
    const [solver, preconditioner] = outcomesOf({
      runs: [{ solver: own(CG), preconditioner: own("M = A;\nerror('no')") }],
    });
    expect([solver.state, solver.mistake]).toEqual(["waiting", undefined]);
    expect(preconditioner.mistake).toEqual({ line: 2, words: expect.stringMatching(/^no/) });
  });

  test("a problem's output is not part of its mistake", () => {
    const [problem, solver] = outcomesOf({ problem: own("disp('hello')\nerror('no')"), runs: [{ solver: own(CG) }] });
    expect(problem).toEqual({
      state: "done",
      mistake: { line: 2, words: expect.stringMatching(/^no\.?$/) },
      output: "hello",
    });
    expect(solver.state).toBe("waiting");
  });

  test("that of other code is never taken for it", () => {
    const { scene } = new TestLab().settle(
      stateOf({ problem: POISSON, runs: [{ solver: own("disp(1)\nerror('no')") }] }),
    );
    expect(outcomeOf(scene, { ...scriptAt(scene.experiment, "runs.0.solver"), code: CG })).toEqual({
      state: "running",
    });
  });
});

describe("the language", () => {
  const stateFor = (doc) => EditorState.create({ doc, extensions: language });

  test.for([
    ["y = r'*z + p'*q;", []],
    ["y = A.'*x'' + c{1}' + sum(x)'; % it's", ["% it's"]],
    ["fprintf('%d', [x' 'a']) % n", ["'%d'", "'a'", "% n"]],
  ])("strings and comments in %s", ([doc, expected]) => {
    const found = [];
    ensureSyntaxTree(stateFor(doc), doc.length, 5000).iterate({
      enter({ name, from, to }) {
        if (/string|comment|invalid/.test(name)) found.push(doc.slice(from, to));
      },
    });
    expect(found).toEqual(expected);
  });

  test("indentation follows the blocks", () => {
    const state = stateFor("for k = 1:3\n  if k, x = 1; end\n\n  if k\n    y = 1;\n  else\n    y = 2;\n  end\nend");
    const lines = Array.from({ length: state.doc.lines }, (_, i) => state.doc.line(i + 1));
    expect(lines.map(({ from }) => getIndentation(state, from))).toEqual([0, 2, 2, 2, 4, 2, 4, 2, 0]);
  });
});
