// What a menu opens on. That is a choice among all the methods, so it is made here and not by each of them.
import type { Character } from "../../experiment/openings.ts";
import type { MatrixClass, MethodDescriptor } from "../../numerics/core/descriptor.ts";
import type { ProblemKind } from "../../numerics/core/kinds.ts";
import { otherNamesOf } from "../methods/names.ts";
import type { Entry, Group, Menu } from "../widgets/Picker.tsx";

export type Method = MethodDescriptor & { readonly kinds?: readonly ProblemKind[] };

/** The key of the entry for no method at all. */
export const NONE = "none";

/** The most methods that a menu opens with. */
const DOZEN = 12;

const ids = (words: string): string[] => words.split(" ");

const PROBLEMS = ids(
  "poisson helmholtz convection-diffusion stokes anisotropic variable-diffusion clusters any-curve diagonal matrix file",
);

const SOLVERS: Record<MatrixClass, string[]> = {
  definite: ids(
    "cg minres gmres steepest-descent chebyshev-iteration richardson jacobi-iteration gauss-seidel sor-iteration fcg",
  ),
  indefinite: ids("minres gmres cg cr bicgstab qmr cgnr lsqr fgmres"),
  nonsymmetric: ids("gmres bicgstab qmr bicg cgs cgnr lsqr fgmres richardson gauss-seidel"),
};

const PRECONDITIONERS: Record<MatrixClass | "smoother" | "base", string[]> = {
  definite: ids("chebyshev least-squares neumann roots jacobi ssor ic ict multigrid schwarz"),
  indefinite: ids("two-intervals gmres-polynomial least-squares chebyshev roots ilu ilut inner-solver"),
  nonsymmetric: ids(
    "gmres-polynomial chebyshev-ellipse chebyshev roots ilu ilut jacobi multigrid schwarz inner-solver",
  ),
  smoother: ids("chebyshev least-squares neumann jacobi sor ssor line-jacobi ic ilu"),
  base: ids("jacobi ssor line-jacobi ic ilu ict ilut fsai multigrid schwarz"),
};

const NEED_DIAGONAL = ids("jacobi multigrid schwarz richardson gauss-seidel");

/** Made for one paper's experiment, and seldom wanted for another. */
const FROM_PAPERS = new Set(
  [
    "jump nine-regions weighted-grid reduced finite-elements eddy-current spectrum ring",
    "cr-stabilised od od-stable cg-transformed cg-one-reduction block-lgmres deflated-gmres two-sided-lanczos gcg rpm",
    "bicgstab-regrouped cyclic-reduction-solver symmetric cutting banded block-sgs triangular-splitting five-point-ilu line-ic",
    "cyclic-reduction hierarchical-basis bpx rational rational-ilu rpm-steps in-turn noise rough-identity",
  ].flatMap(ids),
);

/** The ids that suit a place in the experiment, best first. */
function usualFor(path: string, offered: readonly Method[], character: Partial<Character>): string[] {
  const { matrixClass = "definite", isWave, hasZeroOnDiagonal } = character;
  const place = path.slice(path.lastIndexOf(".") + 1);
  if (place === "problem") return PROBLEMS;
  const general =
    place === "solver"
      ? SOLVERS[matrixClass]
      : PRECONDITIONERS[place === "smoother" || place === "base" ? place : matrixClass];
  const isSpecial = ({ kinds, commonFor }: Method): boolean =>
    kinds?.includes("system") === false || (isWave === true && commonFor?.includes("waves") === true);
  return [
    ...offered.filter(isSpecial).map(({ id }) => id),
    ...(hasZeroOnDiagonal ? ["block", ...general.filter((id) => !NEED_DIAGONAL.includes(id))] : general),
  ];
}

const entryOf = (method: Method): Entry => ({ ...method, key: method.id, otherNames: otherNamesOf(method) });

const presetsOf = ({ id, presets = [] }: Method): Entry[] =>
  presets.map(({ name, summary }, i) => ({ key: `${id} ${i}`, name, summary }));

/** `absent` names the entry for no method, if there may be none. */
export function menuOf(path: string, offered: readonly Method[], character: Partial<Character>, absent?: string): Menu {
  const isProblem = path === "problem";
  const own = offered.filter(({ parameters }) => parameters.code);
  const usual = usualFor(path, offered, character).flatMap((id) => offered.filter((method) => method.id === id));
  const short = offered.length <= DOZEN ? offered : [...new Set(usual)].slice(0, DOZEN - own.length).concat(own);
  const others = offered.filter((method) => !short.includes(method));
  const headingOf = ({ id, family }: Method): string => (FROM_PAPERS.has(id) ? "From the papers" : family);
  const headings = new Set([...offered.filter(({ id }) => !FROM_PAPERS.has(id)), ...offered].map(headingOf));
  const entriesOf = (method: Method): Entry[] => [
    ...(others.includes(method) ? [entryOf(method)] : []),
    ...(isProblem ? [] : presetsOf(method)),
  ];
  const rest = [...headings].map((heading): Group => ({
    heading,
    entries: offered.filter((method) => headingOf(method) === heading).flatMap(entriesOf),
  }));
  return {
    first: {
      heading: isProblem ? "Common problems" : "Common for this matrix",
      entries: [...(absent ? [{ key: NONE, name: absent, summary: "" }] : []), ...short.map(entryOf)],
    },
    rest: rest.filter(({ entries }) => entries.length > 0),
    // They have a gallery of their own.
    onlyFound: isProblem ? { heading: "Worked examples", entries: offered.flatMap(presetsOf) } : undefined,
  };
}
