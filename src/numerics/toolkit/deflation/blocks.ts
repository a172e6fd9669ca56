// Blocks of vectors, and the directions in them on which H is largest.
import type { Preconditioned } from "../../core/system.ts";
import { abs, isFiniteScalar } from "../../linalg/complex.ts";
import { dominantOf, leading, type Mode } from "../../linalg/dense/dominant.ts";
import { denseFromColumns } from "../../linalg/dense/matrix.ts";
import { removeAlong } from "../../linalg/krylov/gram-schmidt.ts";
import { randomArray, stream } from "../../linalg/random.ts";
import type { Space, Vector } from "../../linalg/space.ts";
import { listOf, type Values } from "../../linalg/values.ts";
import type { Task } from "../../task.ts";
import { exactlyDominant } from "./iteration-matrix.ts";
import type { Splitting } from "./splitting.ts";

/** A column that shrinks to this share of its length depends on the others. */
const DEPENDENT = 1e-10;
/** An eigenvalue of H this small is rounding, and so is its eigenvector. */
const VANISHED = 1e-10;

export function fillRandomly(space: Space, block: readonly Vector[], seed: number): void {
  const random = stream(seed);
  for (const v of block) space.write({ re: randomArray(space.length, random) }, v);
}

/** Makes a block orthonormal in place, and orthogonal to Z. Returns the columns that were independent. */
export function* orthonormalise(space: Space, block: readonly Vector[], Z: readonly Vector[] = []): Task<Vector[]> {
  const basis = [...Z];
  for (const v of block) {
    const length = space.norm(v);
    if (!(length > 1e-305 && length < Infinity)) continue;
    space.scale(1 / length, v);
    if (basis.length > 0) removeAlong(space, basis, basis, v);
    const left = space.norm(v);
    if (!(left > DEPENDENT)) continue;
    space.scale(1 / left, v);
    basis.push(v);
    yield;
  }
  return basis.slice(Z.length);
}

/** out = Sy. */
export function combination(space: Space, S: readonly Vector[], y: Values, out = space.vector()): Vector {
  space.zero(out);
  space.combine(listOf(y), S, out);
  return out;
}

/** HS, in the first vectors of `room`. */
export function* imageOf(H: Pick<Splitting, "apply">, S: readonly Vector[], room: readonly Vector[]): Task<Vector[]> {
  for (const [j, v] of S.entries()) yield* H.apply(v, room[j]);
  return room.slice(0, S.length);
}

/** The modes of SᴴF, for F = HS. There are none if it has overflowed. */
export function* ritzModes(space: Space, S: readonly Vector[], F: readonly Vector[]): Task<readonly Mode[]> {
  const G = F.map((column) => space.dots(S, column));
  return G.length > 0 && G.flat().every(isFiniteScalar) ? (yield* dominantOf(denseFromColumns(G))).modes : [];
}

/** The first modes for `count` columns of Z, of those that are worth deflating. */
export function chosen(modes: readonly Mode[], count: number): Mode[] {
  return leading(modes, count).filter(({ value }) => abs(value) > VANISHED);
}

export function columnsOf(modes: readonly Mode[]): Values[] {
  return modes.flatMap(({ columns }) => columns);
}

/** New vectors for the `count` dominant directions of H, from its eigenvectors. */
export function* exactDirections(space: Space, preconditioned: Preconditioned, count: number): Task<Vector[]> {
  preconditioned.uncounted.add("exact eigenvectors");
  return columnsOf(chosen((yield* exactlyDominant(preconditioned)).modes, count)).map((column) =>
    space.vectorOf(column),
  );
}

/** New vectors for the `count` dominant directions of H within an orthonormal S. It overwrites `room`. */
export function* dominantWithin(
  H: Splitting,
  S: readonly Vector[],
  room: readonly Vector[],
  count: number,
): Task<Vector[]> {
  const modes = yield* ritzModes(H.space, S, yield* imageOf(H, S, room));
  return columnsOf(chosen(modes, count)).map((y) => combination(H.space, S, y));
}

/** The same, after so many sweeps of subspace iteration on a random block with two columns to spare. */
export function* dominantBySweeps(H: Splitting, count: number, sweeps: number, seed: number): Task<Vector[]> {
  const { space } = H;
  const rooms = [space.vectors(count + 2), space.vectors(count + 2)];
  fillRandomly(space, rooms[0], seed);
  let S = yield* orthonormalise(space, rooms[0]);
  for (let sweep = 0; sweep < sweeps; sweep++) {
    rooms.reverse();
    S = yield* orthonormalise(space, yield* imageOf(H, S, rooms[0]));
  }
  return yield* dominantWithin(H, S, rooms[1], count);
}
