import type { SolverContext } from "../../core/context.ts";
import { FURTHER_RESIDUAL, type Further, type Iteration } from "../../core/iteration.ts";
import { defineSolver } from "../../core/solver.ts";
import { Refusal } from "../../errors.ts";
import { formatCount } from "../../format.ts";
import { complex, im, fromJson, type Complex, type JsonScalar } from "../../linalg/complex.ts";
import { GivensLeastSquares } from "../../linalg/krylov/givens.ts";
import { gathered } from "../../linalg/permutation.ts";
import { randomArray, stream } from "../../linalg/random.ts";
import type { Vector } from "../../linalg/space.ts";
import { normOf, times, unitNear, valuesFromJson, type Values } from "../../linalg/values.ts";
import type { Task } from "../../task.ts";
import { SEED } from "../../toolkit/parameters.ts";
import { SINGULAR_SYSTEM } from "../singular.ts";
import { onSide } from "./basis.ts";
import { sidedBlockProduct } from "./block-product.ts";
import { BAKER_DENNIS_JESSUP, cycleLength, restartWatch } from "./restarts.ts";

const MOST_COLUMNS = 16;

/** Block GMRES(m): one Krylov space, grown from several residuals, serves all of their systems. */
export const blockGmres = defineSolver({
  id: "block-gmres",
  name: "Block GMRES",
  family: "Orthogonal basis",
  summary: "Solves for several right-hand sides at once, with one pass over A for all.",
  needs: {},
  parameters: {
    restart: { ...cycleLength, max: 200, default: 15 },
    columns: {
      kind: "number",
      label: "Right-hand sides",
      help: "The first is b, whose residual is the one that is drawn. The others are random, and start from zero.",
      integer: true,
      min: 1,
      max: MOST_COLUMNS,
      slider: [1, 8],
      default: 2,
      applies: ({ others }) => others === undefined,
    },
    seed: { ...SEED, default: 2, applies: ({ others }) => others === undefined },
    others: {
      kind: "scalars",
      label: "Own further right-hand sides",
      help: "All the entries of one, and then those of the next.",
      absent: "Random",
      rare: true,
    },
  },
  about: {
    idea: "With several right-hand sides, grow one Krylov space from all their residuals together. Each system then takes its best x from a space that the others have helped to build, and one pass over A serves them all. A step is one such pass. The curve is that of b, and the run goes on until the others meet the tolerance too.",
    formulas: [
      String.raw`X_m \in X_0 + \operatorname{span}\{R_0,\, AR_0,\, \dots,\, A^{m-1}R_0\}, \qquad \text{each } \|b_c - Ax_c\| \text{ least}`,
    ],
    fails:
      "For the same storage its cycles are shorter by the width of the block, and unrelated right-hand sides help one another little. It then takes more products than solving them one by one, and hardly fewer passes.",
    cost: "One pass over A with s vectors, M⁻¹ for each of them, and the inner products of s steps of GMRES.",
    sources: [BAKER_DENNIS_JESSUP],
    trial: {
      problem: { id: "convection-diffusion", grid: [24, 24], velocity: [8, 4] },
      runs: [{ solver: { id: "gmres", restart: 30 } }, { solver: { id: "block-gmres", restart: 30, columns: 4 } }],
      view: { panels: ["convergence", "trace"] },
    },
  },
  theory: ({ restart, columns }) => ({
    rule: "minimises",
    norm: "residual",
    over: restart,
    basis: { cycle: restart, vectorsPerStep: columns },
    polynomialIn: {
      none: "Block GMRES also searches the Krylov spaces of the other right-hand sides, so its residual is no polynomial in A times r₀.",
    },
  }),
  traces: [FURTHER_RESIDUAL],
  label: ({ restart, columns, others }) => `Block GMRES(${restart}), ${others ? "own" : columns} right-hand sides`,

  *iterate(context, { restart, columns, seed, others }) {
    const [{ space }, random] = [context, stream(seed)];
    const drawn = (): Values[] =>
      Array.from({ length: columns - 1 }, () => ({ re: randomArray(space.length, random) }));
    yield* blockCycles(context, restart, others ? typedIn(others, context) : drawn());
  },
});

function typedIn(entries: readonly JsonScalar[], { space, preconditioned }: SolverContext): Values[] {
  const [n, order] = [space.length, preconditioned?.system.problem.reordering?.order];
  if (entries.length % n !== 0 || entries.length >= MOST_COLUMNS * n) {
    throw new Refusal(
      `The further right-hand sides have ${formatCount(entries.length)} entries. Each needs ${formatCount(n)}, and there may be up to ${MOST_COLUMNS - 1} of them.`,
    );
  }
  if (!space.isComplex && entries.some((entry) => im(fromJson(entry)) !== 0))
    throw new Refusal("The further right-hand sides can be complex only if A or b is.");
  return Array.from({ length: entries.length / n }, (_, c) => {
    const given = valuesFromJson(entries.slice(c * n, (c + 1) * n));
    return order ? gathered(given, order) : given;
  });
}

/** A residual of which no more than this share is new stays out of the basis for a cycle. */
const NEW = 1e-12;

function* blockCycles(context: SolverContext, restart: number, others: readonly Values[]): Iteration {
  const { space, A, r } = context;
  const { arnoldi, move } = yield* onSide(context, "right");
  const [applyBlock, watch] = [yield* sidedBlockProduct(context, "right"), restartWatch(restart)];
  // Each of the others is solved for in units of its own size.
  const units = others.map((b) => unitNear(normOf(b)));
  const sizes = others.map((b, c) => normOf(b) / units[c] || 1);
  const B = [context.b, ...others.map((b, c) => space.vectorOf(times(1 / units[c], b)))];
  const X = [context.x, ...space.vectors(others.length)];
  let small = new GivensLeastSquares(0);

  function* form(c: number, out: Vector): Task {
    space.copy(X[c], out);
    yield* move(small.solve(c), arnoldi.V, out);
  }

  function* finished(): Task<Further[]> {
    const [x, all] = [space.scratch(), [] as Further[]];
    for (const [c, unit] of units.entries()) {
      yield* form(c + 1, x);
      A.residual(B[c + 1], x, r);
      all.push({ x: times(unit, space.read(x)), trueResidual: space.norm(r) / sizes[c] });
    }
    return all;
  }

  for (let isFirst = true; ; isFirst = false) {
    if (!isFirst) A.residual(B[0], X[0], r);
    const beta = yield* arnoldi.start(r);
    if (beta > 0) arnoldi.normalise();
    const sides: Complex[][] = [];
    for (let c = 1; c < B.length; c++) {
      const [w] = arnoldi.room(1);
      if (isFirst) space.copy(B[c], w);
      else A.residual(B[c], X[c], w);
      const { h, norm } = yield* arnoldi.add(w, NEW);
      sides.push([...h, complex(norm)]);
    }
    if (arnoldi.length === 0) return;
    small = new GivensLeastSquares(beta, sides);
    const worst = (): number => Math.max(0, ...sizes.map((size, c) => small.residualNormOf(c + 1) / size));
    // b is in units of its first residual.
    const whole = (): number => small.residualNorm + worst();
    yield* watch.begin(whole());
    let isCutShort = false;
    for (let k = 0, searched = 0; k < restart && searched < arnoldi.length && !isCutShort; k++) {
      const block = arnoldi.V.slice(searched, arnoldi.length);
      const images = arnoldi.room(block.length);
      yield* applyBlock(block, images);
      for (const w of images) if (!small.append(yield* arnoldi.add(w))) yield SINGULAR_SYSTEM;
      searched += block.length;
      yield {
        residualNorm: small.residualNorm,
        solution: (out) => form(0, out),
        restart: () => void (isCutShort = true),
        further: others.length > 0 ? { residual: worst(), finish: finished } : undefined,
      };
    }
    yield* watch.end(whole());
    for (const [c, x] of X.entries()) yield* form(c, x);
    small = new GivensLeastSquares(
      0,
      sides.map(() => []),
    );
    context.M.restart();
  }
}
