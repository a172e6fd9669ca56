import { whyNoPolynomial } from "../../../experiment/diagnosis/polynomial.ts";
import type { Spec } from "../../../experiment/experiment.ts";
import { stepOfSelected } from "../../live/scene.ts";
import { viewChoice } from "../options.ts";
import type { PanelContent, PanelDescriptor } from "../panel.ts";
import { selectedBase } from "../shared.ts";
import { prepareAxisView } from "./axis-view.ts";
import { prepareChosen } from "./chosen.ts";
import { preparePlaneView } from "./plane-view.ts";
import { prepareSmoother } from "./smoother.ts";
import { leavesAxis, shapeOf } from "./subject.ts";

export const polynomial: PanelDescriptor = {
  title: "Residual polynomial",
  summary: "The polynomial of the preconditioner or of the whole solve, over the eigenvalues.",
  // For a matrix that is not normal, the solve also measures what the polynomial does to the first residual.
  isWithoutSolves: ({ selected, problem, experiment: { view } }) =>
    selected?.design?.polynomial !== undefined &&
    view.polynomial?.of !== "solve" &&
    problem.facts.isNormal &&
    !selected.outermost?.choose,
  axesOf(experiment) {
    const [base, { of, level }] = [selectedBase(experiment), experiment.view.polynomial ?? {}];
    // A smoother is drawn over the spectrum of one level, which its polynomial does not change.
    const smoother = of === "solve" ? undefined : (base?.smoother as Spec | undefined);
    return smoother ? [level, base!.coarsening, smoother.base ?? smoother.id] : base;
  },

  prepare(context) {
    const { scene, hold } = context;
    const { selected: run } = scene;
    if (!run) return () => ({});
    const settings = scene.experiment.view.polynomial ?? {};
    const chooses = run.outermost?.choose !== undefined;
    const of = settings.of ?? (chooses || run.hasPolynomial || run.smoother ? "preconditioner" : "solve");
    const step = stepOfSelected(scene);
    const names = {
      preconditioner: run.smoother ? "Smoother" : "Preconditioner",
      solve: `Whole solve at step ${step}`,
    };
    const tabs = viewChoice("Polynomial of", "polynomial.of", of, names, run.smoother && { solve: "Whole solve" });
    const say = (message?: string) => (): PanelContent => ({ tabs, message });
    if (of === "preconditioner" && chooses) {
      const draw = run.spectrum && prepareChosen(context, { ...run, spectrum: run.spectrum });
      return () => ({ ...draw?.(), tabs });
    }
    if (of === "preconditioner" && run.smoother) {
      const draw = prepareSmoother(context, run, run.smoother);
      return () => ({ ...draw(), tabs });
    }
    if (of === "preconditioner" && !run.hasPolynomial) {
      return say(`Run ${run.index + 1} has no polynomial preconditioner. Pick one for it, or look at the whole solve.`);
    }
    if (!run.spectrum)
      return say(run.solved?.status === "refused" ? "This run was refused, so it has no polynomial." : undefined);

    const absence = of === "solve" && whyNoPolynomial(run, run.spectrum, run.solved);
    if (absence) return say(absence);

    const shape = shapeOf(run, scene.experiment.view);
    const shown = { ...run, spectrum: run.spectrum };
    const over = settings.over ?? hold("over", leavesAxis(shown, shape) ? "plane" : "axis");
    const prepareView = over === "plane" ? preparePlaneView : prepareAxisView;
    const draw = prepareView(context, shown, of, shape);
    const plane = viewChoice("Over", "polynomial.over", settings.over ?? "", {
      "": "What suits the spectrum",
      axis: "The real axis",
      plane: "The complex plane",
    });
    const isCut = of === "solve" && run.solved?.recording && run.solved.recording.steps < step;
    return () => {
      const content = draw();
      const caption = isCut
        ? `This run is too long to replay: the plot stops at step ${run.solved?.recording?.steps}.`
        : content.caption;
      return { ...content, caption, tabs, options: [...(content.options ?? []), plane] };
    };
  },
};
