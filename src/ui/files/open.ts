import { withoutUnusedFiles } from "../../experiment/experiment.ts";
import { blurOrPhoto } from "../../experiment/file-sources.ts";
import { fingerprintOf } from "../../experiment/running/files.ts";
import { parseJson } from "../../experiment/schema/json.ts";
import { readExperiment } from "../../experiment/schema/read.ts";
import { decodeText } from "../../matrix-files/text.ts";
import { PHOTO_RUNS } from "../../numerics/problems/deblurring/blur.ts";
import { goTo, useRoute } from "../state/address.ts";
import { openExample } from "../state/edits.ts";
import { currentExperiment, replace } from "../state/store.ts";
import { Attempt, reporting, type NamedFile } from "./attempt.ts";
import { bytesOf } from "./blobs.ts";
import { meansOther, missingPaths } from "./content.ts";
import { storedFiles, useLibrary } from "./library.ts";
import { firstNameLike } from "./names.ts";
import { openExperiment } from "./open-experiment.ts";
import { openAs, openSystem } from "./open-system.ts";
import { greyLevelsOf, isPhoto } from "./photo.ts";
import type { Role } from "./placing.ts";
import { hasName, reportUnsupplied, reportUnused, suppliesAmong, supply, takeAll } from "./supply.ts";

/** What a file may be opened as. With "any", its content decides. */
type Use = Role | "samples" | "any";

async function openOne(attempt: Attempt, use: Use, file: NamedFile): Promise<void> {
  if (use !== "any" && use !== "samples") return openAs(attempt, use, file);
  const { openLoneFile, openSamples } = await import("./open-samples.ts");
  return use === "any" ? openLoneFile(attempt, file) : openSamples(attempt, file);
}

export function openStored(use: Use, name: string): Promise<boolean> {
  return reporting(() => {
    const file = { ...useLibrary.getState().files.get(name)!, name };
    return openOne(Attempt.begin(), use, file);
  });
}

export function openFileAs(use: Use, file: File): Promise<boolean> {
  return reporting(async () => {
    const attempt = Attempt.begin();
    await openOne(attempt, use, await attempt.take(file.name, file));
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

export function openExperimentText(content: string, name: string): Promise<boolean> {
  return reporting(() => openExperiment(readExperiment(parseJson(content, name))));
}

/** Of several files, the first of the earliest kind decides what is opened. */
const KINDS = ["hand-in", "experiment", "data", "lesson", "photo"] as const;

async function kindOf(file: File): Promise<(typeof KINDS)[number]> {
  // One that cannot be read says so when it is opened, and does not hold up a class.
  const start = await bytesOf(file.slice(0, 256)).then(decodeText, () => "");
  if (/\.(md|markdown)$/i.test(file.name) || /^\s*---\s*lesson\s*:/.test(start)) return "lesson";
  if (/"handIn"\s*:/.test(start) || file.name.includes(".hand-in")) return "hand-in";
  if (/\.json$/i.test(file.name) || /^\s*\{/.test(start)) return "experiment";
  return isPhoto(file) ? "photo" : "data";
}

/** Files that the experiment on the screen asks for, or else a new matrix and its vectors. */
async function openData(files: readonly File[]): Promise<unknown> {
  const attempt = Attempt.begin();
  const taken = await takeAll(attempt, files);
  const missing = missingPaths(currentExperiment(), await storedFiles());
  const supplies = suppliesAmong(taken, currentExperiment(), missing);
  const isAskedFor = supplies.length > 0 || missing.some((path) => taken.some((file) => hasName(path, file)));
  if (!isAskedFor) return taken.length === 1 ? openOne(attempt, "any", taken[0]) : openSystem(attempt, taken);
  if (supplies.length > 0) await supply(attempt, supplies);
  return reportUnsupplied(taken, supplies);
}

function goToLab(): void {
  if (!useRoute.getState().isLab) goTo("#lab");
}

/** Opens whatever was dropped or chosen: an experiment with its files, a matrix and its vectors, a script, a lesson, a photo or hand-ins. */
export function openFiles(files: readonly File[]): Promise<boolean> {
  return reporting(async () => {
    const kinds = await Promise.all(files.map(kindOf));
    const kind = KINDS.find((each) => kinds.includes(each))!;
    if (kind === "hand-in" || useRoute.getState().fields.has("marks"))
      return (await import("../lessons/homework/class.ts")).takeFiles(files, kinds);
    const first = files[kinds.indexOf(kind)];
    const data = files.filter((_, k) => kinds[k] === "data");
    if (files.length === 1 && kind === "data" && /\.m$/i.test(first.name))
      return (await import("../code/open-script.ts")).openScriptOrData(first, () => (goToLab(), openData(data)));
    if (kind !== "lesson") goToLab();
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
export function chooseFile(onChoose: (file: File) => unknown, accept = ""): void {
  const input = Object.assign(document.createElement("input"), { type: "file", accept });
  input.onchange = () => input.files?.length && onChoose(input.files[0]);
  input.click();
}
