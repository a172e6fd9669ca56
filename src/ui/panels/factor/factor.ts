import { preconditionerName } from "../../../experiment/labels.ts";
import type { PanelDescriptor } from "../panel.ts";
import { drawPair, windowOf } from "./pair.ts";
import { drawTriangle } from "./triangle.ts";

export const factor: PanelDescriptor = {
  title: "Triangular factor",
  summary: "Where an incomplete factorisation keeps entries, beside those of A.",
  kinds: ["system", "least-squares"],
  isWithoutSolves: () => true,

  prepare(context) {
    const { source, selected: run, problem, catalogue } = context.scene;
    const preconditioner = run?.base;
    // It is quick once the set-up is there, and must not queue behind the solves of a large problem.
    const input = preconditioner && { source, preconditioner, window: windowOf(context) };
    const answer = input && context.ask("factor", "factor", input, { ...run!.options, isHeavy: false });
    return () => {
      const picture = answer?.output;
      if (!run || (answer && picture === undefined && !answer.error)) return {};
      if (!picture) {
        const some = problem.kind === "least-squares" ? "MIQR, RIF or incomplete QR" : "IC, ILU, ICT, ILUT or FSAI";
        return { message: answer?.error ?? `Run ${run.index + 1} has no factors to draw. Pick ${some} for it.` };
      }
      // In a drag the picture may be that of a moment ago, and its words go with it.
      const spec = answer.input?.preconditioner ?? preconditioner!;
      const name = preconditionerName(spec, catalogue);
      return picture.kind === "triangle"
        ? drawTriangle(context, picture, spec, name)
        : drawPair(context, picture, spec, name);
    };
  },
};
