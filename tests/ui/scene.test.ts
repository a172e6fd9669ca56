import { afterEach, beforeEach, describe, expect, onTestFinished, test, vi } from "vitest";
import { setAt } from "../../src/experiment/paths.ts";
import { readExperiment } from "../../src/experiment/schema/read.ts";
import { useLibrary } from "../../src/ui/files/library.ts";
import { watchOpenings } from "../../src/ui/live/opening.ts";
import { editParameter, switchProblem } from "../../src/ui/state/edits.ts";
import { notify, useScreen } from "../../src/ui/state/screen.ts";
import { currentExperiment, redo, reset, undo, useLab } from "../../src/ui/state/store.ts";
import { runExperiment } from "../support/run.ts";
import { seriesOf, stateOf, TestLab } from "./support.ts";

const cg = { solver: { id: "cg" } };
const withDegree = (degree) => ({
  problem: { id: "poisson", grid: [12, 9] },
  runs: [cg, { ...cg, preconditioner: { id: "chebyshev", degree, interval: [0.1, 8] } }],
});
const residualsOf = (experiment, run) => runExperiment(experiment).runs[run].residuals;
const dragTo = (degree, from) =>
  stateOf(withDegree(degree), { gesture: { from: from.experiment, freezesAxes: true, by: "pointer" } });

let lab;
beforeEach(() => {
  vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout", "performance"] });
  lab = new TestLab();
});
afterEach(() => vi.useRealTimers());

describe("a scene", () => {
  test("has each run's own result", () => {
    const { runs } = lab.settle(stateOf(withDegree(2))).scene;
    expect(runs.map(({ history }) => history.residuals)).toEqual([0, 1].map((i) => residualsOf(withDegree(2), i)));
  });

  test("after a change has no count for the old input, and solves only the run that changed", () => {
    const before = lab.settle(stateOf(withDegree(2))).scene;
    const { scene, isBusy } = lab.look(stateOf(withDegree(5)));
    expect(isBusy).toBe(true);
    expect(scene.runs[0].solved).toBe(before.runs[0].solved);
    expect(scene.runs[1]).toMatchObject({ state: "solving", solved: undefined, history: undefined, image: undefined });
    const solves = [...lab.jobs].filter(({ kind }) => kind === "solve");
    expect(solves.map(({ input }) => input.run.preconditioner.degree)).toEqual([5]);
  });

  test("of a new matrix has nothing of the old one, and its panels only ghosts without captions or data", () => {
    lab.settle(stateOf(withDegree(2)));
    const { scene, contents } = lab.look(stateOf({ ...withDegree(2), problem: { id: "poisson", grid: [7, 7] } }));
    expect([scene.problem, scene.spectrum, ...scene.runs.map(({ history }) => history)].filter(Boolean)).toEqual([]);
    for (const id of ["convergence", "polynomial", "spectrum"]) {
      const { isGhost, figure, caption, table } = contents[id];
      expect([isGhost, figure.frames.length > 0, caption, table]).toEqual([true, true, undefined, undefined]);
    }
  });

  test("needs no job for a label, or for an input that it has seen", () => {
    lab.settle(stateOf(withDegree(2)));
    lab.settle(stateOf(withDegree(5)));
    const { problem, runs } = withDegree(2);
    const { scene, isBusy } = lab.look(stateOf({ problem, runs: [{ ...runs[0], label: "Mine" }, runs[1]] }));
    expect([isBusy, lab.jobs.size, scene.runs[0].label]).toEqual([false, 0, "Mine"]);
  });

  test("keeps the selected run as it was before the last change", () => {
    const first = stateOf(withDegree(2));
    lab.settle(first);
    const { ghost } = lab.settle(stateOf(withDegree(5), { past: [first.experiment] })).scene;
    expect(ghost.residuals).toEqual(residualsOf(withDegree(2), 1));
  });

  test("says why a system cannot be built, and has no runs", () => {
    const { scene } = lab.settle(stateOf({ ...withDegree(2), rhs: { id: "values", values: [1, 2] } }));
    expect(scene).toMatchObject({ error: expect.stringContaining("108"), runs: [] });
  });

  test("that is stopped cancels its jobs, and finishes when it is resumed", () => {
    const state = stateOf(withDegree(2));
    lab.look(state);
    lab.work();
    lab.look(state);
    lab.asker.stop();
    const { scene, hasStopped, contents } = lab.look(state);
    expect([hasStopped, lab.jobs.size, scene.selected.state]).toEqual([true, 0, "stopped"]);
    expect(contents.convergence.message).toContain("You stopped it");
    lab.asker.resume();
    expect(lab.settle(state).scene.selected.solved.status).toBe("converged");
  });
});

describe("in a drag", () => {
  const first = stateOf(withDegree(2));
  beforeEach(() => void lab.settle(first));

  test("a late count comes with the input that it answers, and only for a moment", () => {
    lab.look(dragTo(3, first));
    lab.look(dragTo(4, first));
    lab.work("solve");
    const { spec, answered, history } = lab.look(dragTo(4, first)).scene.selected;
    expect([spec.preconditioner.degree, answered.spec.preconditioner.degree]).toEqual([4, 3]);
    expect(history.residuals).toEqual(residualsOf(withDegree(3), 1));
    vi.advanceTimersByTime(200);
    expect(lab.look(dragTo(4, first)).scene.selected.history).toBeUndefined();
  });

  test("the axes stay as they were until the release", () => {
    const axisOf = ({ contents }) => contents.convergence.figure.frames[0].x.range;
    const alone = (degree, more) => stateOf({ ...withDegree(degree), runs: withDegree(degree).runs.slice(1) }, more);
    const before = axisOf(lab.settle(alone(1)));
    expect(axisOf(lab.settle(alone(9, { gesture: dragTo(9, alone(1)).gesture })))).toEqual(before);
    expect(axisOf(lab.settle(alone(9)))[1]).toBeLessThan(before[1] / 2);
  });
});

describe("a change of problem", () => {
  const indefinite = { id: "diagonal", eigenvalues: [-2, -1, 1, 3] };
  const definite = { id: "diagonal", eigenvalues: [1, 2, 3, 4] };
  const solverIds = () => currentExperiment().runs.map(({ solver }) => solver.id);

  /** Passes and jobs in turn, with room between them for what follows from a job's end. */
  async function follow() {
    do {
      lab.work();
      await Promise.resolve();
    } while (lab.look(useLab.getState()).isBusy);
  }

  async function open(experiment) {
    onTestFinished(watchOpenings(lab.asker));
    notify(undefined);
    reset(stateOf(experiment).experiment);
    await follow();
  }

  test("is not finished by a pass, which writes to no store", () => {
    reset(stateOf({ problem: indefinite, runs: [] }).experiment);
    const onWrite = vi.fn();
    for (const store of [useLab, useScreen, useLibrary]) onTestFinished(store.subscribe(onWrite));
    expect(lab.settle(useLab.getState()).scene.character.matrixClass).toBe("indefinite");
    expect(onWrite).not.toHaveBeenCalled();
  });

  test("brings the runs that suit the matrix, in one step of undo", async () => {
    await open({ problem: definite, runs: [] });
    const before = currentExperiment();
    expect([solverIds(), useLab.getState().past]).toEqual([["cg", "cg", "cg"], []]);
    switchProblem(indefinite);
    await follow();
    expect(solverIds()).toEqual(["minres", "minres", "gmres"]);
    undo();
    await follow();
    expect(currentExperiment()).toBe(before);
    redo();
    expect(solverIds()).toEqual(["minres", "minres", "gmres"]);
  });

  test("to a matrix that is known needs no job to bring them", async () => {
    await open({ problem: definite, runs: [] });
    switchProblem(indefinite);
    await follow();
    switchProblem(definite);
    await Promise.resolve();
    expect(solverIds()).toEqual(["cg", "cg", "cg"]);
  });

  test("that is undone before the matrix has been examined brings nothing", async () => {
    await open({ problem: definite, runs: [] });
    const before = currentExperiment();
    switchProblem(indefinite);
    lab.look(useLab.getState());
    lab.work();
    lab.look(useLab.getState());
    undo();
    await follow();
    expect(currentExperiment()).toBe(before);
  });

  test("by a typed value replaces the opening runs only if they no longer apply", async () => {
    await open({ problem: definite, runs: [] });
    const { runs } = currentExperiment();
    editParameter("problem.eigenvalues", [1, 2, 3, 400]);
    await follow();
    expect(useLab.getState()).toMatchObject({ experiment: { runs }, opening: undefined });
    editParameter("problem.eigenvalues", indefinite.eigenvalues);
    await follow();
    expect(solverIds()).toContain("minres");
  });

  test("keeps the user's own runs, unless none takes that kind of problem, and then says so", async () => {
    await open({ problem: definite, runs: [{ solver: { id: "bicgstab" } }] });
    switchProblem(indefinite);
    await follow();
    expect([solverIds(), useLab.getState().opening]).toEqual([["bicgstab"], "offer"]);
    switchProblem({
      id: "matrix",
      rows: [
        [1, 0],
        [0, 1],
        [1, 1],
      ],
    });
    await follow();
    expect(solverIds()).toEqual(["cgls", "cgls", "cgls"]);
    expect(useScreen.getState().notice.action.label).toBe("Go back to mine");
  });
});

describe("while one run is solved anew", () => {
  function change(view = {}) {
    const first = stateOf({ ...withDegree(2), view });
    const before = lab.settle(first);
    const next = { ...first, experiment: readExperiment(setAt(first.experiment, "runs.1.preconditioner.degree", 5)) };
    for (const kinds of [["design"], ["image", "curve"]]) {
      lab.look(next);
      lab.work(...kinds);
    }
    return { before, next, derived: lab.derive(next) };
  }

  test("the other run is the very object that it was", () => {
    const { before, next } = change();
    expect(lab.look(next).scene.runs[0]).toBe(before.scene.runs[0]);
  });

  test("the polynomial and the spectrum are shown, and the curves and the table stay as they were", () => {
    const { before, derived } = change();
    const { scene, contents, current, isBusy } = derived.drawReady(before);
    expect(current).toEqual(["polynomial", "spectrum"]);
    expect(isBusy).toBe(true);
    expect(scene).toBe(before.scene);
    expect(contents.convergence).toBe(before.contents.convergence);
    // 1 − λp(λ) is T₆((8.1 − 2λ)/7.9) / T₆(8.1/7.9).
    const { x, y } = seriesOf(contents.polynomial, /degree 5/);
    const ripple = 1 / Math.cosh(6 * Math.acosh(8.1 / 7.9));
    expect(Math.max(...y.filter((_, i) => x[i] >= 0.1 && x[i] <= 8))).toBeCloseTo(ripple, 6);
  });

  test("the polynomial of the whole solve waits for it", () => {
    const { before, derived } = change({ polynomial: { of: "solve" } });
    expect(derived.drawReady(before).current).toEqual(["spectrum"]);
  });
});
