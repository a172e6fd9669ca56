/** Stands between the space and a solver, and sees every scalar that passes from one to the other. */
export type Tape = (computed: number) => number;

export function recordInto(scalars: number[]): Tape {
  return (computed) => {
    scalars.push(computed);
    return computed;
  };
}

/** Hands back the recorded scalars in their order, whatever was computed. */
export function playBack(scalars: ArrayLike<number>): Tape {
  let position = 0;
  return () => scalars[position++];
}
