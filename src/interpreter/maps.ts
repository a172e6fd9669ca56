// The lab's operators, as maps of plain vectors that run to their end at once.
import type { Operator } from "../numerics/linalg/operator.ts";
import type { LinearMap, Space } from "../numerics/linalg/space.ts";
import type { Values } from "../numerics/linalg/values.ts";
import { finish } from "../numerics/task.ts";

export type PlainMap = (v: Values) => Values;

/** A real linear map takes a complex vector in two parts. */
export function byParts(map: PlainMap): PlainMap {
  return ({ re, im }) => (im ? { re: map({ re }).re, im: map({ re: im }).re } : map({ re }));
}

export function plainMap(space: Space, map: LinearMap, from = space.length, to = from): PlainMap {
  const [v, out] = [space.scratch(from), space.scratch(to)];
  function apply(values: Values): Values {
    space.write(values, v);
    finish(map(v, out));
    return space.read(out);
  }
  return space.isComplex ? apply : byParts(apply);
}

/** A v and Aᴴv, counted as the run's own. */
export function productsWith(
  space: Space,
  A: Operator,
  isHermitian: boolean,
): (v: Values, isAdjoint: boolean) => Values {
  let isMirrored = false;
  const map = plainMap(space, function* (v, out) {
    (isMirrored ? yield* A.adjoint() : A).apply(v, out);
  });
  return (v, isAdjoint) => {
    isMirrored = isAdjoint && !isHermitian;
    return map(v);
  };
}
