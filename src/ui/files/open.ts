import { DEFAULTS, pathsOf, withoutUnusedFiles, type Experiment } from "../../experiment/experiment.ts";
import { blurOrPhoto, fileProblem, fileVector, supplied } from "../../experiment/file-sources.ts";
import { carriedFile } from "../../experiment/running/files.ts";
import { parseJson } from "../../experiment/schema/json.ts";
import { readExperiment } from "../../experiment/schema/read.ts";
import { decodeText } from "../../matrix-files/text.ts";
import { InputError, messageOf } from "../../numerics/errors.ts";
import { PHOTO_RUNS } from "../../numerics/problems/deblurring/blur.ts";
import type { ProblemSummary, StampedFile } from "../../workers/jobs.ts";
import { pool, useShownScene } from "../live/loop.ts";
import { sourceOf, stamped } from "../live/source.ts";
import { goTo, useRoute } from "../state/address.ts";
import { openExample, switchProblem } from "../state/edits.ts";
import { complain, notify, useScreen } from "../state/screen.ts";
import { currentExperiment, replace } from "../state/store.ts";
import { bytesOf, contentOf, haveSameBytes, SMALL_FILE, uncarriedPaths } from "./content.ts";
import { keepFile, namesLike, useLibrary } from "./library.ts";
import { greyLevelsOf, isPhoto } from "./photo.ts";

/** What a file is opened as. */
export type Role = "problem" | "rhs" | "x0";

class Cancelled extends Error {}

let cancelTrial: (() => void) | undefined;

/** Builds an experiment's system in a worker before it is shown, so that a damaged file changes nothing. */
function tryOut(experiment: Experiment, added: ReadonlyMap<string, StampedFile> = new Map()): Promise<ProblemSummary> {
  cancelTrial?.();
  const source = sourceOf(experiment, new Map([...useLibrary.getState().files, ...added]));
  return new Promise((resolve, reject) => {
    const cancel = (): void => {
      stop();
      end();
      reject(new Cancelled());
    };
    const end = (): void => {
      cancelTrial = undefined;
      if (useScreen.getState().notice?.action?.run === cancel) notify(undefined);
    };
    const stop = pool.start(
      "problem",
      { source },
      { lane: 0 },
      {
        onPartial: (share) =>
          notify({
            text: `Reading ${pathsOf(experiment).join(", ")}: ${Math.round(100 * share)}%`,
            action: { label: "Cancel", run: cancel },
          }),
        onEnd(outcome) {
          end();
          if ("output" in outcome) resolve(outcome.output);
          else reject(new InputError(outcome.error));
        },
      },
    );
    cancelTrial = cancel;
  });
}

/** Runs something that opens a file or a link. If it fails, the user is told why, and false is returned. */
export async function reporting(open: () => Promise<void>): Promise<boolean> {
  try {
    notify(undefined);
    await open();
    return true;
  } catch (error) {
    if (!(error instanceof Cancelled)) complain(messageOf(error));
    return false;
  }
}

/** A name that no other content has in the library, so that nothing saved changes its meaning. */
async function freeName(name: string, blob: Blob): Promise<string> {
  const { files } = useLibrary.getState();
  for (const candidate of namesLike(name)) {
    if (!files.has(candidate) || (await haveSameBytes(files.get(candidate)!.blob, blob))) return candidate;
  }
  return name;
}

async function show(role: Role | "any", path: string, file: StampedFile): Promise<void> {
  const before = currentExperiment();
  const { [path]: _, ...others } = before.files ?? {};
  const files = file.blob.size <= SMALL_FILE ? { ...others, [path]: await contentOf(file.blob) } : others;
  const added = new Map([[path, file]]);
  const keep = (): void => void (useLibrary.getState().files.get(path) !== file && keepFile(path, file));
  if (role === "rhs" || role === "x0") {
    const next = withoutUnusedFiles({ ...before, [role]: { id: fileVector.id, path }, files });
    await tryOut(next, added);
    keep();
    return void replace(next);
  }
  const problem = { id: fileProblem.id, path };
  const { rows, cols, hasRhs } = await tryOut({ ...before, ...DEFAULTS, problem, files }, added);
  const isVector =
    Math.min(rows, cols) === 1 && rows * cols > 1 && rows * cols === useShownScene.getState().scene.problem?.rows;
  if (role === "any" && isVector) {
    notify({ text: `${path} is a vector, so it has become the right-hand side.` });
    return show("rhs", path, file);
  }
  keep();
  switchProblem(problem, { files, ...(hasRhs && { rhs: { id: supplied.id } }) });
}

export function openStored(role: Role, name: string): Promise<boolean> {
  return reporting(async () => show(role, name, useLibrary.getState().files.get(name)!));
}

/** A browser's `File` dies when the file on disk changes, so all but the largest are copied. */
async function snapshot(file: Blob): Promise<StampedFile> {
  return stamped(file.size < 2 ** 26 ? new Blob([await bytesOf(file)]) : file);
}

export function openFileAs(role: Role | "any", file: File): Promise<boolean> {
  return reporting(async () => show(role, await freeName(file.name, file), await snapshot(file)));
}

/** Blurs a photo. It travels in the experiment, and takes the place of an earlier one with all else unchanged. */
export function openPhoto(file: File): Promise<boolean> {
  return reporting(async () => {
    const [path, table] = [`${file.name.replace(/\.\w+$/, "")}.csv`, await greyLevelsOf(file)];
    const [before, files] = [currentExperiment(), { [path]: table }];
    if (before.problem.id === blurOrPhoto.id && before.problem.path)
      replace({ ...before, problem: { ...before.problem, path }, files });
    else openExample({ id: blurOrPhoto.id, path, noise: 5 }, { runs: PHOTO_RUNS }, { files });
  });
}

/** Gives an experiment the file that it asks for, under the name that it knows. */
export function supplyFile(path: string, file: File): Promise<boolean> {
  return reporting(async () => {
    const supply = await snapshot(file);
    const experiment = currentExperiment();
    if (uncarriedPaths(experiment).every((each) => each === path || useLibrary.getState().files.has(each)))
      await tryOut(experiment, new Map([[path, supply]]));
    await keepFile(path, supply);
  });
}

/** Shows an experiment. Large files that it carries move to the library, and one that is absent is asked for. */
export async function openExperiment(given: Experiment, companions: readonly File[] = []): Promise<void> {
  let experiment = given;
  const added = new Map<string, StampedFile>();
  for (const path of pathsOf(given)) {
    const carried = carriedFile(given, path);
    const companion = companions.find(({ name }) => name === path.split(/[\\/]/).at(-1));
    const blob = carried === undefined ? companion : new Blob([carried as BlobPart]);
    if (!blob) continue;
    const name = blob.size <= SMALL_FILE ? path : await freeName(path, blob);
    const { [path]: _, ...others } = experiment.files ?? {};
    const renamed = (["problem", "rhs", "x0"] as const)
      .filter((role) => given[role].path === path)
      .map((role) => [role, { ...given[role], path: name }]);
    experiment = {
      ...experiment,
      ...Object.fromEntries(renamed),
      files: blob.size <= SMALL_FILE ? { ...others, [path]: await contentOf(blob) } : others,
    };
    if (blob.size > SMALL_FILE) added.set(name, await snapshot(blob));
  }
  const isComplete = uncarriedPaths(experiment).every(
    (path) => added.has(path) || useLibrary.getState().files.has(path),
  );
  if (isComplete && canFailToBuild(experiment)) await tryOut(experiment, added);
  for (const [name, file] of added) void keepFile(name, file);
  useScreen.setState({ zooms: {} });
  replace(withoutUnusedFiles(experiment), { opening: undefined });
}

/** A file may be damaged, and a list may have the wrong length. Anything else that validates can be built. */
export function canFailToBuild(experiment: Experiment): boolean {
  return (
    pathsOf(experiment).length > 0 ||
    [experiment.rhs, experiment.x0].some((vector) => "values" in vector || vector.id === supplied.id)
  );
}

export function openExperimentText(
  content: Uint8Array | string,
  name: string,
  companions?: readonly File[],
): Promise<boolean> {
  return reporting(() => openExperiment(readExperiment(parseJson(content, name)), companions));
}

async function isExperiment(file: File): Promise<boolean> {
  return /\.json$/i.test(file.name) || /^\s*\{/.test(decodeText(await bytesOf(file.slice(0, 256))));
}

async function isLesson(file: File): Promise<boolean> {
  return (
    /\.(md|markdown)$/i.test(file.name) || /^\s*---\s*lesson\s*:/.test(decodeText(await bytesOf(file.slice(0, 256))))
  );
}

/** Opens whatever was dropped or chosen: a lesson, an experiment with its files, a photo, or a matrix and then its right-hand side. */
export async function openFiles(files: readonly File[]): Promise<boolean> {
  let [kinds, isOneLesson]: [boolean[], boolean] = [[], false];
  const canBeRead = await reporting(async () => {
    kinds = await Promise.all(files.map(isExperiment));
    isOneLesson = files.length === 1 && (await isLesson(files[0]));
  });
  if (!canBeRead) return false;
  if (isOneLesson) return reporting(async () => (await import("../lessons/open-lesson.ts")).openLessonFile(files[0]));
  if (!useRoute.getState().isLab) goTo("#lab");
  const experiment = files[kinds.indexOf(true)];
  if (experiment) return openExperimentText(await bytesOf(experiment), experiment.name, files);
  if (isPhoto(files[0])) return openPhoto(files[0]);
  const missing = uncarriedPaths(currentExperiment()).find(
    (path) => !useLibrary.getState().files.has(path) && path.endsWith(files[0].name),
  );
  if (missing) return supplyFile(missing, files[0]);
  const [largest, second] = files.toSorted((p, q) => q.size - p.size);
  return (await openFileAs(second ? "problem" : "any", largest)) && (!second || openFileAs("rhs", second));
}

export function openText(text: string): Promise<boolean> {
  return openFiles([new File([text], "Pasted")]);
}

/** Shows the system's file dialog. */
export function chooseFiles(onChoose: (files: File[]) => unknown, multiple = false, accept = ""): void {
  const input = Object.assign(document.createElement("input"), { type: "file", multiple, accept });
  input.onchange = () => input.files?.length && onChoose([...input.files]);
  input.click();
}
