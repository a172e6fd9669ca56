// Incomplete factors in the MATLAB script.
import type { Arrangement, PortableFactors } from "./portable-factors.ts";
import { lines } from "./text.ts";

const ICHOL = `function solve = by_ichol(C, options)
  % Its rule for dropping depends on the units, unlike the lab's, so it gets a unit diagonal.
  s = ones(size(C, 1), 1);
  if strcmp(options.type, 'ict')
    s = 1 ./ sqrt(real(full(diag(C))));
  end
  S = spdiags(s, 0, numel(s), numel(s));
  L = [];
  while isempty(L)
    try
      L = ichol(tril(S * C * S), options);
    catch failure
      if options.diagcomp > 65
        rethrow(failure);
      end
      options.diagcomp = max(2 * options.diagcomp, 0.001);
      fprintf('ichol met a bad pivot, and tries the relative shift %g.\\n', options.diagcomp);
    end
  end
  R = L';
  solve = @(v) s .* (R \\ (L \\ (s .* v)));
end`;

const ILU = `function solve = by_ilu(C, options, relative_shift)
  [L, U, P] = ilu(C + relative_shift * diag(diag(C)), options);
  solve = @(v) U \\ (L \\ (P * v));
end`;

const ARRANGED = `function solve = arranged(A, table, factor)
  % Factors A in another order and scale. The table has the row and the column that come k-th, and their scales.
  n = size(A, 1);
  table(:, end + 1:4) = 1;
  before = sparse(1:n, table(:, 1), table(:, 3), n, n);
  after = sparse(table(:, 2), 1:n, table(:, 4), n, n);
  inner = factor(before * A * after);
  solve = @(v) after * inner(before * v);
end`;

const isCholesky = ({ id }: PortableFactors): boolean => id === "ic" || id === "ict";

export function definitions(all: readonly PortableFactors[]): (string | false)[] {
  return [
    all.some(isCholesky) && ICHOL,
    !all.every(isCholesky) && ILU,
    all.some(({ order, arrangement }) => order ?? arrangement) && ARRANGED,
  ];
}

/** The function that returns the table of the k-th run. */
export const tableName = (k: number): string => `arrangement_${k + 1}`;

export function tableRows({ rows, columns, scales }: Arrangement): string[] {
  return Array.from(rows, (row, k) => [row + 1, columns[k] + 1, ...(scales ?? []).map((scale) => scale[k])].join(" "));
}

function optionsOf({ id, dropTolerance, pivot, isModified, relativeShift }: PortableFactors): string {
  return {
    ic: `'type', 'nofill', 'michol', '${isModified ? "on" : "off"}', 'diagcomp', ${relativeShift}`,
    ict: `'type', 'ict', 'droptol', ${dropTolerance}, 'diagcomp', ${relativeShift}`,
    ilu: `'type', 'nofill', 'milu', '${isModified ? "row" : "off"}'`,
    ilut: `'type', ${pivot > 0 ? `'ilutp', 'thresh', ${pivot}, 'udiag', 1` : "'crout'"}, 'droptol', ${dropTolerance}`,
  }[id];
}

/** The lines that make `base`, the function v ↦ M⁻¹v, in the k-th run. */
export function baseLines(factors: PortableFactors, k: number): string {
  const { shift, relativeShift, order, arrangement } = factors;
  const A = shift > 0 ? `A + ${shift} * speye(n)` : "A";
  const factor = (C: string): string =>
    isCholesky(factors) ? `by_ichol(${C}, options)` : `by_ilu(${C}, options, ${relativeShift})`;
  const table = order ? "[order; order].'" : arrangement && `${tableName(k)}()`;
  return lines(
    `options = struct(${optionsOf(factors)});`,
    order && `order = ${order}(abs(A) + abs(A).');`,
    `base = ${table ? `arranged(${A}, ${table}, @(C) ${factor("C")})` : factor(A)};`,
  );
}
