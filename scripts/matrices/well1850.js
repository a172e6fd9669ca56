import { compare, lab } from "./lab.js";

/** Li and Saad's experiments, with the fill, the steps and the columns left as recomputed independently. */
export function checkWell(problem, host) {
  const rows = [
    [undefined, undefined, 433],
    [{ id: "miqr", angle: 0, levels: 2 }, 0.483, 68, 353],
    [{ id: "miqr", angle: 0.1 }, 0.327, 57, 60],
    [{ id: "miqr", angle: 0.2 }, 0.225, 133, 7],
    [{ id: "rif", dropTolerance: 0.12 }, 0.326, 94],
    [{ id: "iqr", dropTolerance: 0.095 }, 0.329, 99],
  ];
  const solve = (preconditioner) => {
    const runs = [{ solver: { id: "cgls" }, preconditioner }];
    return lab.run({ version: 1, problem, rhs: { id: "supplied" }, stop: { tolerance: 1e-8 }, runs }, host).runs[0];
  };
  for (const [preconditioner, fill, steps, left] of rows) {
    const { label, figures, iterations } = solve(preconditioner);
    compare(`${label}, steps`, iterations, steps, (preconditioner ? 0.1 : 0.05) * steps);
    compare(`${label}, fill`, figures?.fill, fill, 0.02 * fill);
    compare(`${label}, columns left`, figures?.columnsLeft, left, 0.02 * left);
  }
  compare("The misfit", solve({ id: "miqr" }).misfit, 1.2781393, 1e-7);
  [227, 356, 375, 396, 434].forEach((size, i) =>
    compare(
      `The first set at τ = ${i / 20}`,
      712 - solve({ id: "miqr", angle: i / 20, levels: 1 }).figures.columnsLeft,
      size,
      2,
    ),
  );
}
