// Data for a regression. This brings readers, so it is fetched with the first file.
import { DEFAULTS, type Experiment } from "../../experiment/experiment.ts";
import { regression } from "../../experiment/file-sources.ts";
import { recognise } from "../../matrix-files/samples/read.ts";
import { InputError } from "../../numerics/errors.ts";
import { finish } from "../../numerics/task.ts";
import { switchProblem } from "../state/edits.ts";
import { useScreen } from "../state/screen.ts";
import { currentExperiment } from "../state/store.ts";
import { Attempt, reporting, type NamedFile } from "./attempt.ts";
import { bytesOf } from "./blobs.ts";
import { withFileAt } from "./content.ts";
import { addToNotice } from "./notices.ts";
import { kept, likelyName, openSystem } from "./open-system.ts";

/** Enough for the first lines, also of a packed file. */
const START = 2 ** 18;

function withSamples(path: string, file: NamedFile, label?: string): Promise<Experiment> {
  const problem = { id: regression.id, path, ...(label && { label }) };
  const { runs } = regression.opening!;
  return withFileAt({ ...currentExperiment(), ...DEFAULTS, view: {}, problem, runs }, path, file);
}

/** Asks for the label's column if the file does not say. */
export async function openSamples(attempt: Attempt, item: NamedFile): Promise<void> {
  const trial = await withSamples(likelyName(item), item);
  let label;
  try {
    await attempt.tryOut(trial);
  } catch (error) {
    label = error instanceof InputError ? await attempt.chooseReading<string>(trial) : undefined;
    if (!label) throw error;
    await attempt.tryOut(await withSamples(likelyName(item), item, label));
  }
  const { problem, files, fingerprints } = await withSamples((await kept(item)).name, item, label);
  attempt.goOn();
  const fault = switchProblem(problem, { files, fingerprints });
  if (fault) throw new InputError(fault);
}

/** Opens a file that comes alone. A tall table may be samples or a matrix, so the other way is offered. */
export async function openLoneFile(attempt: Attempt, item: NamedFile): Promise<void> {
  const holds = finish(recognise(await bytesOf(item.blob.slice(0, START))));
  const isFitting = currentExperiment().problem.id === regression.id;
  const asMatrix = (each: Attempt): Promise<unknown> => openSystem(each, [item]);
  const asSamples = (each: Attempt): Promise<void> => openSamples(each, item);
  function offer(text: string, label: string, open: typeof asMatrix): void {
    addToNotice({ text, action: { label, run: () => void reporting(() => open(Attempt.begin([item]))) } });
  }
  if (holds === "samples") return asSamples(attempt);
  if (holds === "table" && isFitting) {
    await asSamples(attempt);
    return offer(`“${item.name}” was read as data for a regression.`, "Open it as a matrix", asMatrix);
  }
  const shape = await openSystem(attempt, [item]);
  if (holds && shape && shape.rows > shape.cols && !attempt.hasAsked && !useScreen.getState().notice)
    offer(`“${item.name}” was read as the matrix of a least-squares problem.`, "Fit a regression to it", asSamples);
}
