import {
  expectedFingerprint,
  isSame,
  pathsOf,
  uncarriedPaths,
  withoutUnusedFiles,
  type Experiment,
} from "../../experiment/experiment.ts";
import { blurOrPhoto, supplied } from "../../experiment/file-sources.ts";
import { carriedFile, fingerprintOf } from "../../experiment/running/files.ts";
import { parseJson } from "../../experiment/schema/json.ts";
import { readExperiment } from "../../experiment/schema/read.ts";
import { decodeText } from "../../matrix-files/text.ts";
import { PHOTO_RUNS } from "../../numerics/problems/deblurring/blur.ts";
import { goTo, useRoute } from "../state/address.ts";
import { openExample } from "../state/edits.ts";
import { currentExperiment, replace, useLab } from "../state/store.ts";
import { Attempt, reporting, type NamedFile } from "./attempt.ts";
import { bytesOf } from "./blobs.ts";
import { meansOther, missingPaths, SMALL_FILE } from "./content.ts";
import { storedFiles, useLibrary } from "./library.ts";
import { firstNameLike, listOf } from "./names.ts";
import { addToNotice } from "./notices.ts";
import { openAs, openSystem } from "./open-system.ts";
import { greyLevelsOf, isPhoto } from "./photo.ts";
import type { Role } from "./placing.ts";
import { fileFor, hasName, offerSubstitute, supply, withSupplies, type Supply } from "./supply.ts";

export function openStored(role: Role | "any", name: string): Promise<boolean> {
  return reporting(() => {
    const file = { ...useLibrary.getState().files.get(name)!, name };
    return role === "any" ? openSystem(Attempt.begin(), [file]) : openAs(Attempt.begin(), role, file);
  });
}

export function openFileAs(role: Role, file: File): Promise<boolean> {
  return reporting(async () => {
    const attempt = Attempt.begin();
    await openAs(attempt, role, await attempt.take(file.name, file));
  });
}

/** Blurs a photo. It travels in the experiment, and takes the place of an earlier one with all else unchanged. */
async function showPhoto(file: File): Promise<void> {
  const table = await greyLevelsOf(file);
  const [before, name] = [currentExperiment(), `${file.name.replace(/\.\w+$/, "")}.csv`];
  const path = firstNameLike(name, (each) => !meansOther(before, each, fingerprintOf(table)));
  const files = { [path]: table };
  if (before.problem.id === blurOrPhoto.id && before.problem.path)
    replace(withoutUnusedFiles({ ...before, problem: { ...before.problem, path }, files }));
  else openExample({ id: blurOrPhoto.id, path, noise: 5 }, { runs: PHOTO_RUNS }, { files });
}

export function openPhoto(file: File): Promise<boolean> {
  return reporting(() => showPhoto(file));
}

async function takeAll(attempt: Attempt, files: readonly File[]): Promise<NamedFile[]> {
  const taken = [];
  for (const file of files) taken.push(await attempt.take(file.name, file));
  return taken;
}

function reportUnused(files: readonly { name: string }[], why: string): void {
  if (files.length > 0)
    addToNotice({ text: `${listOf(files.map(({ name }) => name))} went unused. ${why}`, isError: true });
}

/** The files among these that an experiment means by some paths. */
function suppliesAmong(files: readonly NamedFile[], experiment: Experiment, paths: readonly string[]): Supply[] {
  return paths.flatMap((path) => {
    const file = fileFor(experiment, path, files);
    return file ? [[path, file] as const] : [];
  });
}

/** Says why the experiment on the screen did not take some of the files that were meant for it. */
function reportUnsupplied(files: readonly NamedFile[], supplies: readonly Supply[]): void {
  let rest = files.filter((file) => !supplies.some(([, used]) => used === file));
  for (const path of missingPaths(currentExperiment(), useLibrary.getState().files)) {
    const namesake = rest.find((file) => hasName(path, file));
    if (namesake) offerSubstitute(path, namesake);
    rest = rest.filter((file) => file !== namesake);
  }
  reportUnused(rest, "The experiment asks for no such file.");
}

/** An experiment without fingerprints means the stored files of those names. From now on it says which they are. */
async function withFingerprints(experiment: Experiment): Promise<Experiment> {
  const paths = uncarriedPaths(experiment).filter((path) => !expectedFingerprint(experiment, path));
  if (paths.length === 0) return experiment;
  const stored = await storedFiles();
  const found = paths.filter((path) => stored.has(path)).map((path) => [path, stored.get(path)!.fingerprint] as const);
  return { ...experiment, fingerprints: { ...experiment.fingerprints, ...Object.fromEntries(found) } };
}

/** Shows an experiment. Large files that it carries move to the library, and one that is absent is asked for. */
export async function openExperiment(given: Experiment, companions: readonly File[] = []): Promise<void> {
  const attempt = Attempt.begin();
  const beside = await takeAll(attempt, companions);
  const supplies = suppliesAmong(beside, given, uncarriedPaths(given));
  for (const path of pathsOf(given)) {
    const blob = new Blob([(carriedFile(given, path) ?? "") as BlobPart]);
    if (blob.size > SMALL_FILE) supplies.push([path, await attempt.take(path, blob)]);
  }
  const built = canFailToBuild(given) ? await withSupplies(attempt, given, supplies) : given;
  const experiment = withoutUnusedFiles(await withFingerprints(built));
  attempt.goOn();
  // A link is on the screen before its files are found, and noting where they are is no step for undo.
  if (isSame(currentExperiment(), given)) useLab.setState({ experiment: readExperiment(experiment) });
  replace(experiment, { opening: undefined });
  reportUnsupplied(beside, supplies);
}

/** A file may be damaged, and a list may have the wrong length. Anything else that validates can be built. */
export function canFailToBuild(experiment: Experiment): boolean {
  return (
    pathsOf(experiment).length > 0 ||
    [experiment.rhs, experiment.x0].some((vector) => "values" in vector || vector.id === supplied.id)
  );
}

export function openExperimentText(content: string, name: string): Promise<boolean> {
  return reporting(() => openExperiment(readExperiment(parseJson(content, name))));
}

/** Of several files, the first of the earliest kind decides what is opened. */
const KINDS = ["experiment", "data", "lesson", "photo"] as const;

async function kindOf(file: File): Promise<(typeof KINDS)[number]> {
  const start = decodeText(await bytesOf(file.slice(0, 256)));
  if (/\.(md|markdown)$/i.test(file.name) || /^\s*---\s*lesson\s*:/.test(start)) return "lesson";
  if (/\.json$/i.test(file.name) || /^\s*\{/.test(start)) return "experiment";
  return isPhoto(file) ? "photo" : "data";
}

/** Files that the experiment on the screen asks for, or else a new matrix and its vectors. */
async function openData(files: readonly File[]): Promise<void> {
  const attempt = Attempt.begin();
  const taken = await takeAll(attempt, files);
  const missing = missingPaths(currentExperiment(), await storedFiles());
  const supplies = suppliesAmong(taken, currentExperiment(), missing);
  const isAskedFor = supplies.length > 0 || missing.some((path) => taken.some((file) => hasName(path, file)));
  if (!isAskedFor) return openSystem(attempt, taken);
  if (supplies.length > 0) await supply(attempt, supplies);
  reportUnsupplied(taken, supplies);
}

/** Opens whatever was dropped or chosen: an experiment with its files, a matrix and its vectors, a lesson or a photo. */
export function openFiles(files: readonly File[]): Promise<boolean> {
  return reporting(async () => {
    const kinds = await Promise.all(files.map(kindOf));
    const kind = KINDS.find((each) => kinds.includes(each))!;
    const first = files[kinds.indexOf(kind)];
    const data = files.filter((_, k) => kinds[k] === "data");
    if (kind !== "lesson" && !useRoute.getState().isLab) goTo("#lab");
    if (kind === "lesson") await (await import("../lessons/open-lesson.ts")).openLessonFile(first);
    else if (kind === "photo") await showPhoto(first);
    else if (kind === "data") await openData(data);
    else await openExperiment(readExperiment(parseJson(await bytesOf(first), first.name)), data);
    const rest = files.filter((file) => file !== first && !data.includes(file));
    reportUnused(rest, "An experiment, a lesson or a photo opens only by itself.");
  });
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
