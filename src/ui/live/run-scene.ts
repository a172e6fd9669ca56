import type { Catalogue } from "../../experiment/catalogue.ts";
import { needsRetiming, timesOf, type Times } from "../../experiment/costs.ts";
import type { KnownRun } from "../../experiment/diagnosis/bounds.ts";
import type { Experiment, RunSpec } from "../../experiment/experiment.ts";
import { lookUp, type Run } from "../../experiment/run-spec.ts";
import type { RunDesign } from "../../experiment/running/design.ts";
import type { Bases } from "../../experiment/running/basis.ts";
import type { Powers } from "../../numerics/theory/powers.ts";
import { basisShown } from "../../experiment/shown.ts";
import { isAskedFor, seenBy } from "../../experiment/running/edges.ts";
import type { Twin } from "../../experiment/running/normal-twin.ts";
import type { SpectrumSummary } from "../../experiment/running/spectra.ts";
import type { View } from "../../experiment/schema/view.ts";
import { visiblePanels } from "../../experiment/shown.ts";
import type { History } from "../../numerics/core/driver/history.ts";
import type { Stop } from "../../numerics/core/driver/request.ts";
import type { Values } from "../../numerics/linalg/values.ts";
import type { Edges } from "../../numerics/theory/non-normal/field-of-values.ts";
import type { SolvedRun } from "../../workers/handlers.ts";
import type { Source } from "../../workers/inputs.ts";
import type { Input } from "../../workers/jobs.ts";
import { shortened } from "../shortened.ts";
import type { RunStyle } from "../theme.ts";
import type { Answer, Asker, AskOptions } from "./asker.ts";

type Spectra = Pick<KnownRun, "spectrum" | "image">;

/** The input that a run's counts answer, with its spectra. Whatever quotes the counts takes the rest from here. */
export interface Answered extends Run, Spectra {
  readonly label: string;
  readonly stop: Stop;
  /** Absent until a solve has answered. */
  readonly source?: Source;
}

/** A run, with what has been computed of it so far. In a drag, each part may be that of a moment ago. */
export interface RunScene extends RunStyle, Run, Spectra {
  readonly index: number;
  /** Shortened for the screen. */
  readonly label: string;
  /** For further jobs about this run. */
  readonly options: AskOptions;
  readonly design?: RunDesign;
  readonly solved?: SolvedRun;
  /** Of the finished run, or of the steps so far. */
  readonly history?: History;
  /** For that history. Only while the view shows times, and not before a brief run has been timed again. */
  readonly times?: Times;
  readonly answered: Answered;
  /** Of its field of values, or why there are none. Only the selected run has them, and only while a bound asks. */
  readonly edges?: Edges | string;
  readonly estimatedEdges?: Edges | string;
  /** The same, while the Basis panel shows them. */
  readonly basis?: Bases | string;
  readonly powers?: Powers | string;
  /** Only the selected run has one, if its sentence calls for it. */
  readonly twin?: Twin;
  readonly state: "solving" | "stopped" | "done";
  /** A job failed outright, as when its worker crashed. */
  readonly error?: string;
}

export function stepsOf(run: RunScene | undefined): number {
  return (run?.history?.residuals.length ?? 1) - 1;
}

export function isRefused({ solved }: RunScene): boolean {
  return solved?.status === "refused";
}

/** A label changes no number, so it stays out of jobs. */
export function unlabelled({ solver, preconditioner }: RunSpec): RunSpec {
  return { solver, preconditioner };
}

/** A system that has been built, and the question for its spectrum. */
export interface Ground {
  readonly source: Source;
  readonly experiment: Experiment;
  readonly catalogue: Catalogue;
  readonly own: Answer<"spectrum">;
}

const summaries = new WeakMap<Values, SpectrumSummary>();

export function askForRun(asker: Asker, { source, experiment, catalogue, own }: Ground, blank: RunScene): RunScene {
  const [{ ask }, { spec, options }, name] = [asker, blank, `run ${blank.index}`];
  const [run, base] = [unlabelled(spec), blank.base];
  const light = { ...options, isHeavy: false, family: `${options.family} ${run.preconditioner?.id} ${base?.id}` };
  // The polynomial needs no solve, so it goes first and follows the pointer at any size.
  const designing = ask(`${name} design`, "design", { source, run }, light);
  const solving = ask(`${name} solve`, "solve", { source, stop: experiment.stop, run, curves: [] }, options);
  // The spectrum under a cycle takes many times as long as its solve, and as much memory again.
  const isLater = options.isHeavy && blank.smoother && !solving.isSettled;
  const based = !base ? own : isLater ? undefined : ask(`${name} spectrum`, "spectrum", { source, base }, light);
  const [design, unmapped] = [designing.output, based?.output ?? based?.partial];
  let spectra: Spectra = { spectrum: unmapped, image: blank.hasPolynomial ? undefined : unmapped?.values };
  let mapped: Answer<"image"> | undefined;
  if (unmapped && design?.polynomial) {
    summaries.set(unmapped.values, unmapped);
    const input = { polynomial: design.polynomial, points: unmapped.values };
    mapped = ask(`${name} image`, "image", input, { ...light, lane: "light" });
    // A design is made for one matrix, so an earlier image under its polynomial is that of a first estimate of this
    // spectrum. Either way an image goes with the values that it is the image of.
    const { output, input: of } = mapped.earlier?.input?.polynomial === design.polynomial ? mapped.earlier : mapped;
    if (output) spectra = { spectrum: summaries.get(of!.points), image: output };
  }
  const isInStep = ![designing, solving, based, mapped].some((answer) => answer?.isLate);
  return {
    ...blank,
    ...spectra,
    design,
    solved: solving.output,
    history: solving.output?.history ?? solving.partial,
    times: showsTimes(experiment.view) ? askForTimes(asker, `${name} times`, solving, options) : undefined,
    answered:
      isInStep || !solving.input
        ? { ...blank.answered, ...spectra, source: solving.input?.source }
        : answeredBy(
            asker,
            solving.input,
            lookUp({ ...solving.input.run, label: spec.label }, catalogue, solving.output?.kind),
          ),
    state: solving.isStopped ? "stopped" : solving.isSettled ? "done" : "solving",
    error: solving.error,
  };
}

export function showsTimes(view: View): boolean {
  const isPlotted = view.convergence?.x === "totalSeconds" && visiblePanels(view).includes("convergence");
  return isPlotted || view.table?.costs === true;
}

function askForTimes(
  { ask, isDragging }: Asker,
  name: string,
  solving: Answer<"solve">,
  options: AskOptions,
): Times | undefined {
  const { output: solved, input, partial } = solving;
  if (!solved) return partial?.times;
  if (options.isHeavy || !needsRetiming(solved)) return timesOf(solved);
  const { source, stop, run } = input!;
  // In one worker, so that all runs meet the same conditions, and none competes with another.
  const { output: timed, isSettled } = ask(name, "retimed", { source, stop, run }, { ...options, lane: 0 });
  // A hand does not wait. By then the code has been compiled, and a run that timing cannot keep up with is not tiny.
  if (!timed) return isSettled || isDragging ? timesOf(solved) : undefined;
  // In a drag it may be the run of a moment ago, whose pace still holds.
  return { ...timesOf(timed), seconds: timed.seconds * (solved.work.flops / timed.work.flops || 1) };
}

/** The jobs of a drag end at different times, so those that go with a solve are looked up by its input. */
function answeredBy(asker: Asker, { source, stop, run }: Input<"solve">, known: Run): Answered {
  const { base, hasPolynomial, fullLabel } = known;
  const spectrum = asker.peek("spectrum", base ? { source, base } : { source });
  const polynomial = asker.peek("design", { source, run })?.polynomial;
  const mapped = spectrum && polynomial && asker.peek("image", { polynomial, points: spectrum.values });
  return {
    ...known,
    label: shortened(fullLabel),
    stop,
    source,
    spectrum,
    image: hasPolynomial ? mapped : spectrum?.values,
  };
}

export function askForEdges(
  { ask }: Asker,
  { source, catalogue, experiment: { view } }: Ground,
  run: RunScene,
): RunScene {
  const [{ options }, recording] = [run, run.solved?.recording];
  const exact = isAskedFor(view, "edges", catalogue)
    ? ask("edges", "edges", { source, ...seenBy(run) }, options)
    : undefined;
  const estimated =
    recording && isAskedFor(view, "estimated-edges", catalogue)
      ? ask("estimated edges", "estimated-edges", { recording }, { lane: "light", family: options.family })
      : undefined;
  return {
    ...run,
    // A bound for the matrix of a moment ago is no bound for this one.
    edges: exact?.isSettled ? (exact.output ?? exact.error) : undefined,
    estimatedEdges: estimated?.output ?? estimated?.error,
  };
}

/** Both hold every step, so the slider needs no job. */
export function askForBasis({ ask }: Asker, { source, experiment: { view, stop } }: Ground, run: RunScene): RunScene {
  const show = basisShown(view);
  if (!show || show === "vectors" || !run.solved || isRefused(run)) return run;
  const kind = show === "powers" ? show : "basis";
  const { output, error } = ask(kind, kind, { source, stop, run: unlabelled(run.spec) }, run.options);
  return { ...run, [kind]: output ?? error };
}
