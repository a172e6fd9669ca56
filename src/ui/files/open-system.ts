import { DEFAULTS, type Experiment } from "../../experiment/experiment.ts";
import { supplied } from "../../experiment/file-sources.ts";
import { problems } from "../../experiment/registries/problems.ts";
import { KINDS } from "../../numerics/core/kinds.ts";
import { InputError } from "../../numerics/errors.ts";
import { findSolver, isFinding, useFinder } from "../finder/state.ts";
import { switchProblem } from "../state/edits.ts";
import type { Notice } from "../state/screen.ts";
import { currentExperiment, replace } from "../state/store.ts";
import { Attempt, reporting, type NamedFile } from "./attempt.ts";
import { meansOther, withFileAs } from "./content.ts";
import { keepFile, useLibrary } from "./library.ts";
import { firstNameLike } from "./names.ts";
import { addToNotice } from "./notices.ts";
import { place, type Bench, type Placement, type Role, type Roles, type Shape } from "./placing.ts";

const ROLES = { problem: "the matrix", rhs: "the right-hand side", x0: "the start" } as const;

/** A vector that fitted no matrix when it was opened. The next matrix may be its own. */
let waiting: readonly NamedFile[] = [];

/** The experiment on the screen, with files in these roles. A new matrix starts with plain vectors. */
async function withRoles(roles: Roles<NamedFile>): Promise<Experiment> {
  let experiment = {
    ...currentExperiment(),
    ...(roles.problem && { rhs: DEFAULTS.rhs, x0: DEFAULTS.x0 }),
  } as Experiment;
  for (const [role, item] of entriesOf(roles)) experiment = await withFileAs(experiment, role, item.name, item);
  return experiment;
}

function entriesOf(roles: Roles<NamedFile>): [Role, NamedFile][] {
  return (Object.keys(ROLES) as Role[]).flatMap((role) => (roles[role] ? [[role, roles[role]]] : []));
}

/** The same, with the names that the files are likely to get. */
function trialOf(roles: Roles<NamedFile>): Promise<Experiment> {
  const named = entriesOf(roles).map(([role, item]) => [role, { ...item, name: likelyName(item) }]);
  return withRoles(Object.fromEntries(named) as Roles<NamedFile>);
}

async function settle(attempt: Attempt, item: NamedFile): Promise<NamedFile | undefined> {
  const reading = await attempt.chooseReading(await trialOf({ problem: item }));
  return reading && { ...item, reading };
}

/** Says how the matrix was read, if there are other ways and the user has not just chosen. `beside` came with it. */
async function readingNotice(
  attempt: Attempt,
  item: NamedFile,
  beside: readonly NamedFile[],
): Promise<Notice | undefined> {
  if (item.reading && attempt.hasAsked) return undefined;
  const [taken] = item.reading ? [] : await attempt.choicesFor(await trialOf({ problem: item }));
  if (!item.reading && !taken) return undefined;
  async function again(): Promise<void> {
    const next = Attempt.begin([item, ...beside]);
    await openSystem(next, [(await settle(next, item)) ?? item, ...beside]);
  }
  return {
    text: `“${item.name}” was read as ${taken?.gives ?? "you chose before"}.`,
    action: { label: "Read it another way", run: () => void reporting(again) },
  };
}

function benchOf(attempt: Attempt): Bench<NamedFile> {
  return {
    create: (name, text) => attempt.take(name, new Blob([text])),
    async tryOut(roles) {
      const { name, kind = "system" } = problems.of(currentExperiment().problem);
      if (!roles.problem && KINDS[kind].hasOwnData)
        throw new InputError(`“${name}” brings its own data, and takes no vector from a file.`);
      return attempt.tryOut(await trialOf(roles));
    },
    settle: (item) => settle(attempt, item),
  };
}

/** The name that a file will get unless another tab is quicker. Under it, a worker need not read the file again. */
export function likelyName({ name, fingerprint }: NamedFile): string {
  const { files } = useLibrary.getState();
  return firstNameLike(name, (each) =>
    files.has(each)
      ? files.get(each)!.fingerprint === fingerprint
      : !meansOther(currentExperiment(), each, fingerprint),
  );
}

export async function kept({ name, ...file }: NamedFile): Promise<NamedFile> {
  const isReserved = (each: string): boolean => meansOther(currentExperiment(), each, file.fingerprint);
  return { ...file, name: await keepFile(name, file, isReserved) };
}

/** Returns the files under the names that they got. */
async function show(
  attempt: Attempt,
  { roles, shape }: Omit<Placement<NamedFile>, "leftOut">,
): Promise<Roles<NamedFile>> {
  const named: Roles<NamedFile> = {};
  for (const [role, item] of entriesOf(roles)) named[role] = await kept(item);
  const next = await withRoles(named);
  attempt.goOn();
  const { problem, files, fingerprints } = next;
  const rhs = roles.rhs ? next.rhs : shape?.hasRhs && { id: supplied.id };
  // A right-hand side that follows its matrix takes over the search for it.
  const isToSolve = roles.problem !== undefined || isFinding(useFinder.getState());
  const fault = roles.problem
    ? switchProblem(problem, { files, fingerprints, ...(rhs && { rhs }), ...(roles.x0 && { x0: next.x0 }) })
    : replace(next);
  if (fault) throw new InputError(fault);
  if (isToSolve) findSolver("opening");
  return named;
}

export async function openAs(attempt: Attempt, role: Role, item: NamedFile): Promise<void> {
  let shape;
  try {
    shape = await benchOf(attempt).tryOut({ [role]: item });
  } catch (error) {
    const settled =
      role === "problem" && error instanceof InputError && !attempt.hasAsked && (await settle(attempt, item));
    if (!settled) throw error;
    return openAs(attempt, role, settled);
  }
  const notice = role === "problem" && (await readingNotice(attempt, item, []));
  await show(attempt, { roles: { [role]: item }, shape });
  if (notice) addToNotice(notice);
}

/** Opens a matrix, vectors, or both, and says what became of each. Returns the shape of a new matrix. */
export async function openSystem(attempt: Attempt, items: readonly NamedFile[]): Promise<Shape | undefined> {
  const bench = benchOf(attempt);
  const { roles, shape, leftOut } = await place(items, bench);
  if (entriesOf(roles).length === 0) {
    waiting = [];
    for (const { item, isMisfit } of leftOut) if (isMisfit) waiting = [...waiting, await kept(item)];
    const advice = waiting.length > 0 ? ["Open the matrix that goes with it next."] : [];
    throw new InputError([...leftOut.map(({ why }) => why), ...advice].join(" "));
  }
  if (roles.problem && !roles.rhs && !shape?.hasRhs) {
    const stillKept = waiting.filter(({ name }) => useLibrary.getState().files.has(name));
    const earlier = stillKept.length > 0 ? (await place([...stillKept, roles.problem], bench)).roles : {};
    if (earlier.problem === roles.problem) Object.assign(roles, { ...earlier, ...roles });
  }
  waiting = [];
  const beside = [roles.rhs, roles.x0, ...leftOut.map(({ item }) => item)].filter((item) => item !== undefined);
  const notice = roles.problem && (await readingNotice(attempt, roles.problem, beside));
  const named = await show(attempt, { roles, shape });
  if (notice) addToNotice(notice);
  const placed = entriesOf(named).map(([role, { name }]) => `“${name}” is ${ROLES[role]}.`);
  if (placed.length === 1 && roles.problem && leftOut.length === 0) return shape;
  const start = leftOut.find(({ canBeStart }) => canBeStart)?.item;
  addToNotice({
    text: [...placed, ...(leftOut.length > 0 ? ["Left out:"] : []), ...leftOut.map(({ why }) => why)].join(" "),
    isError: leftOut.some(({ canBeStart }) => !canBeStart),
    action: start && {
      label: `Start from “${start.name}”`,
      run: () => void reporting(() => openAs(Attempt.begin([start]), "x0", start)),
    },
  });
  return shape;
}
