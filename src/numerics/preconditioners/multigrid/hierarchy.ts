import type { Coarsening, Level, Transfer } from "../../core/levels.ts";
import { waveTermOf, type Problem } from "../../core/problem.ts";
import { roughRadius } from "../../core/spectra/top.ts";
import type { System } from "../../core/system.ts";
import { Refusal } from "../../errors.ts";
import { formatCount } from "../../format.ts";
import { requireMemory } from "../../limits.ts";
import type { Interpolation } from "../../linalg/kernels/kernels.ts";
import { eachPart } from "../../linalg/space.ts";
import { diagonalOf, positionOf, type Csr } from "../../linalg/sparse/csr.ts";
import { enlarged, miniatureOf } from "../../linalg/sparse/miniature.ts";
import { Workspace } from "../../linalg/workspace.ts";
import type { Task } from "../../task.ts";
import { requireGrid } from "../../toolkit/grids/grid.ts";
import { coarsenings, type Axis } from "../../toolkit/grids/interpolation.ts";
import { aggregated } from "./aggregation.ts";
import { couplingsOf } from "./couplings.ts";
import { coarseMasses, massesOf, settleFloating } from "./floating.ts";
import { galerkin } from "./galerkin.ts";
import { coarserMatrix, gridTransfer } from "./geometric.ts";

export const MOST_LEVELS = 30;
/** Unless the number of levels is given, one with no more unknowns than this is the last. */
const SMALL = 20;

export interface Settings {
  readonly coarsening: Coarsening;
  readonly levels: number | undefined;
  readonly strength: number;
  readonly beta: number;
}

export interface Hierarchy {
  readonly levels: readonly Level[];
  /** The last level was to have a coarser one, and has none. */
  readonly isStuck: boolean;
}

/** Each is cached on the level above it, so another smoother or number of levels finds them ready. */
interface Coarser {
  readonly system: System;
  readonly transfer: Transfer;
  /** What holds both. */
  readonly owner: Workspace;
  /** Of an algebraic level's nodes. */
  readonly masses?: Float64Array;
}

function mediumOf(problem: Problem): { readonly wallGap: number } | undefined {
  return problem.kind === "system" ? problem.uniformMedium : undefined;
}

/** A coarser grid stands for the same equation only where the coefficients are the same everywhere, and nothing flows. */
export function usualCoarsening(problem: Problem): Coarsening {
  return mediumOf(problem) && problem.matrix.grid ? "geometric" : "classical";
}

/** Says on which level a refusal arose, unless that is the user's own matrix. */
export function* onLevel<T>(index: number, { matrix }: System, task: Task<T>): Task<T> {
  try {
    return yield* task;
  } catch (error) {
    if (!(error instanceof Refusal) || index === 0) throw error;
    throw new Refusal(`On level ${index + 1} of multigrid, of size ${formatCount(matrix.rows)}: ${error.message}`);
  }
}

/** The levels without their smoothers. What is set up on them belongs to `system`. */
export function* hierarchyOf(
  system: System,
  { coarsening, levels: wanted, strength, beta }: Settings,
): Task<Hierarchy> {
  const { problem } = system;
  const grids =
    coarsening === "geometric"
      ? coarsenings(requireGrid(problem, "Geometric multigrid"), mediumOf(problem)?.wallGap)
      : undefined;
  const [levels, owners]: [Level[], Workspace[]] = [[], []];
  let level = yield* dampedIfWaves(system, beta);
  let masses: Coarser["masses"];
  while (levels.length + 1 < (wanted ?? MOST_LEVELS) && level.matrix.rows > (wanted ? 1 : SMALL)) {
    const axes = grids?.[levels.length];
    const name = `coarser: ${JSON.stringify([coarsening, axes ?? strength])}`;
    const sharing = level.share(name, (own) =>
      axes ? byGrid(own, axes) : byEntries(own, coarsening, strength, masses),
    );
    const coarser = yield* onLevel(levels.length, level, sharing);
    if (!coarser) return { levels: [...levels, { system: level }], isStuck: true };
    levels.push({ system: level, transfer: coarser.transfer });
    owners.push(coarser.owner);
    requireMemory(Workspace.bytesOf(owners), `The first ${levels.length + 1} levels of multigrid`);
    [level, masses] = [system.borrow(coarser.system), coarser.masses];
  }
  return { levels: [...levels, { system: level }], isStuck: false };
}

/** A − iβ(kh)²I in place of a wave equation, whose own coarse grids would resonate at other frequencies than it does. */
function* dampedIfWaves(system: System, beta: number): Task<System> {
  const damping = beta * (waveTermOf(system.problem) ?? 0);
  if (damping === 0) return system;
  const A = system.problem.matrix;
  const damped = yield* system.share(`damped: ${damping}`, function* (own) {
    const miniature = miniatureOf(A);
    const matrix = miniature ? yield* enlarged(withDamping(miniature, damping), A.grid!) : withDamping(A, damping);
    return yield* own.derive(matrix, system.matrix.products);
  });
  return system.borrow(damped);
}

function withDamping<T extends Csr>(A: T, damping: number): T {
  const im = A.im?.slice() ?? new Float64Array(A.re.length);
  for (let i = 0; i < A.rows; i++) im[positionOf(A, i, i)] -= damping;
  return { ...A, im };
}

/** PᵀAP is Hermitian if A is. */
function levelBelow(owner: System, coarse: Csr): Task<System> {
  owner.leaveUncounted("coarse matrices");
  return owner.derive(coarse, 0, owner.facts.isHermitian ? { isHermitian: true } : {});
}

function* byGrid(owner: System, axes: readonly Axis[]): Task<Coarser | undefined> {
  const system = yield* levelBelow(owner, yield* coarserMatrix(owner, axes));
  return { system, transfer: yield* gridTransfer(owner, axes), owner };
}

function* byEntries(
  owner: System,
  coarsening: Coarsening,
  strength: number,
  fineMasses?: Float64Array,
): Task<Coarser | undefined> {
  const A = owner.problem.matrix;
  function* rho(): Task<number> {
    return yield* roughRadius(yield* owner.setUp({ id: "jacobi" }));
  }
  const [kernels, couplings] = [owner.kernels.coarsening, yield* couplingsOf(A, strength, owner.matrix)];
  const found = yield* coarsening === "classical" ? kernels.classical(couplings) : aggregated(kernels, couplings, rho);
  const [interpolation, groups] = [owner.hold(found.interpolation), owner.keep(found.groups)];
  if (interpolation.cols === 0) return undefined;
  const coarse = yield* galerkin(A, interpolation, owner.matrix);
  const masses = coarseMasses(
    owner.kernels,
    interpolation,
    fineMasses ?? massesOf(A.im ? yield* diagonalOf(A) : { re: couplings.diagonal }),
  );
  yield* settleFloating(coarse, masses, owner.facts.sign, coarse.rows > SMALL ? 1 : SMALL);
  return { system: yield* levelBelow(owner, coarse), transfer: transferOf(interpolation, groups), owner, masses };
}

function transferOf({ P, R, nonzeros }: Interpolation, groups: Int32Array): Transfer {
  return {
    entries: nonzeros,
    groups: () => groups,
    restrict: (_, r, out) => eachPart(r, out, out, (from, to) => R.apply(from, to)),
    interpolate: (_, e, x) => eachPart(e, x, x, (from, to) => P.recur({ a: 1, b: 0, c: 1, d: 0 }, from, to, to)),
  };
}
