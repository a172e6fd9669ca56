import { DEFAULTS, pathsOf, type Experiment } from "../../experiment/experiment.ts";
import { fileProblem, regression } from "../../experiment/file-sources.ts";
import type { ProblemSummary } from "../../experiment/running/summary.ts";
import { readExperiment } from "../../experiment/schema/read.ts";
import type { Choice, TableReading } from "../../matrix-files/readings.ts";
import { messageOf } from "../../numerics/errors.ts";
import { pool } from "../live/loop.ts";
import { fileOf, sourceOf, stamped } from "../live/source.ts";
import { complain, notify, useScreen } from "../state/screen.ts";
import { askReading } from "./asking.ts";
import { bytesOf, fingerprintOfBlob } from "./blobs.ts";
import { storedFiles, useLibrary, type StoredFile } from "./library.ts";

class Cancelled extends Error {}

/** Runs something that opens a file or a link. If it fails, the user is told why, and false is returned. */
export async function reporting(open: () => Promise<unknown>): Promise<boolean> {
  try {
    notify(undefined);
    await open();
    return true;
  } catch (error) {
    if (!(error instanceof Cancelled)) complain(messageOf(error));
    return false;
  }
}

export interface NamedFile extends StoredFile {
  readonly name: string;
}

let latest: Attempt | undefined;

/** The slow part of opening something. The user can cancel it, and so does the next one. */
export class Attempt {
  /** Whether the user has chosen a reading for it. */
  hasAsked = false;
  private readonly wanted = new AbortController();
  /** The files that it has read, by their fingerprints. */
  private readonly files = new Map<string, StoredFile>();

  /** `files` were read by an earlier one. */
  static begin(files: readonly StoredFile[] = []): Attempt {
    latest?.cancel();
    latest = new Attempt();
    for (const file of files) latest.files.set(file.fingerprint, file);
    return latest;
  }

  /** A browser's `File` dies when the file on disk changes, so all but the largest are copied. */
  async take(name: string, given: Blob): Promise<NamedFile> {
    const blob = given.size < 2 ** 26 ? new Blob([await bytesOf(given)]) : given;
    const fingerprint = await fingerprintOfBlob(blob, (share) => this.report(`Checking ${name}`, share)).finally(() =>
      this.clearNotice(),
    );
    this.goOn();
    const { reading } =
      [...useLibrary.getState().files.values()].find((each) => each.fingerprint === fingerprint) ?? {};
    const file = { ...stamped(blob), fingerprint, reading };
    this.files.set(fingerprint, file);
    return { ...file, name };
  }

  /** The library's files, and this attempt's, which only a fingerprint finds. */
  async atHand(): Promise<ReadonlyMap<string, StoredFile>> {
    // This copy of a stored file is about to take its place, and the worker should have to read only one of them.
    const stored = [...(await storedFiles())].map(
      ([name, file]) => [name, this.files.get(file.fingerprint) ?? file] as const,
    );
    return new Map([...this.files, ...stored]);
  }

  /** Builds an experiment's system in a worker before it is shown, so that a damaged file changes nothing. */
  async tryOut(experiment: Experiment): Promise<ProblemSummary> {
    const source = sourceOf(readExperiment(experiment), await this.atHand());
    const report = (share: number): void => this.report(`Reading ${pathsOf(experiment).join(", ")}`, share);
    return pool.run("problem", { source }, { lane: 0 }, this.wanted.signal, report).finally(() => this.clearNotice());
  }

  /** The readings that fit the file of an experiment's problem, whichever it names. */
  async choicesFor(experiment: Experiment): Promise<readonly Choice<string>[]> {
    if (![fileProblem.id, regression.id].includes(experiment.problem.id)) return [];
    const { reading: _, ...problem } = experiment.problem;
    const source = sourceOf(
      readExperiment({ ...experiment, problem, rhs: DEFAULTS.rhs, x0: DEFAULTS.x0 }),
      await this.atHand(),
    );
    return pool.run("readings", { source }, { lane: 0 }, this.wanted.signal);
  }

  /** Lets the user choose among those, if there are any. To choose none cancels the attempt. */
  async chooseReading<Reading extends string = TableReading>(experiment: Experiment): Promise<Reading | undefined> {
    const choices = await this.choicesFor(experiment);
    if (choices.length === 0) return undefined;
    const name = experiment.problem.path as string;
    const current = choices.find(({ reading }) => reading === experiment.problem.reading)?.reading;
    const { blob } = fileOf(experiment, name, await this.atHand())!;
    const reading = await askReading({ name, choices, current }, blob, this.wanted.signal);
    if (!reading) this.cancel();
    this.goOn();
    this.hasAsked = true;
    return reading as Reading;
  }

  /** Throws if it has been cancelled. */
  goOn(): void {
    this.wanted.signal.throwIfAborted();
  }

  private readonly cancel = (): void => {
    this.wanted.abort(new Cancelled());
    this.clearNotice();
  };

  private report(doing: string, share: number): void {
    this.goOn();
    notify({ text: `${doing}: ${Math.round(100 * share)}%`, action: { label: "Cancel", run: this.cancel } });
  }

  private clearNotice(): void {
    if (useScreen.getState().notice?.action?.run === this.cancel) notify(undefined);
  }
}
