import { listOf } from "../../numerics/linalg/values.ts";
import type { Spec } from "../experiment.ts";
import { codeDefinitions, codeHelpers, isRandom, leavesHandle, type Code, type Wrapped } from "./matlab-code.ts";
import * as incomplete from "./matlab-factors.ts";
import { REPEAT, solverOf } from "./matlab-solvers.ts";
import type { PortableExperiment, PortableRun, PortableVector } from "./portable.ts";
import { comment, hasStep, lines, literal, missingFile, NEEDED_FILE, paragraphs, rootsOf, triplets } from "./text.ts";

const quoted = (text: string): string => `'${text.replace(/[\p{Cc}\p{Cs}\p{Zl}\p{Zp}]/gu, " ").replaceAll("'", "''")}'`;
const row = (numbers: unknown): string => `[${(numbers as number[]).join(", ")}]`;
const table = (rows: readonly string[], remark?: string): string =>
  `[${remark ? ` ${comment("%", remark)}` : ""}\n${rows.map((each) => `    ${each}\n`).join("")}]`;

function stencil(spec: Spec): string {
  const { id, grid, wavenumber, walls, velocity, scheme, reaction, ratio } = spec;
  const isFlow = id === "convection-diffusion";
  return lines(
    `% The ${id} matrix times h^2. The first axis runs fastest.`,
    `points = ${row(grid)};`,
    hasStep(spec) && "h = 1 / (points(1) + 1);",
    id === "helmholtz" && `kh = ${wavenumber as number} * h;`,
    isFlow && `g = ${row(velocity)} * h / 2;`,
    isFlow && `diffusion = ${scheme === "upwind" ? "1 + abs(g)" : "ones(size(g))"};`,
    "n = prod(points);",
    `A = ${id === "helmholtz" ? "-kh^2 * speye(n)" : reaction ? `${reaction as number} * h^2 * speye(n)` : "sparse(n, n)"};`,
    "for k = 1:numel(points)",
    "  m = points(k);",
    `  T = spdiags(ones(m, 1) * ${isFlow ? "[-diffusion(k) - g(k), 2 * diffusion(k), -diffusion(k) + g(k)]" : "[-1, 2, -1]"}, -1:1, m, m);`,
    id === "anisotropic" && `  T = T * ${ratio as number} ^ (k == 1);`,
    walls === "absorbing" && "  T = T - sparse([1, m], [1, m], 1 / (1 - 1j * kh), m, m);",
    "  A = A + kron(speye(prod(points(k + 1:end))), kron(T, speye(prod(points(1:k - 1)))));",
    "end",
  );
}

/** Each script of a user's starts afresh, as in the lab. */
const fresh = (code: Code): string =>
  lines(code.names.has("global") && "builtin('clear', 'global');", isRandom(code) && "lab_seed(0);");

const problemHead = ({ rhs }: PortableExperiment): string =>
  `${rhs.id === "supplied" ? "[A, b]" : "A"} = problem_code()`;

function matrixOf(portable: PortableExperiment): string {
  const { matrix } = portable;
  if ("code" in matrix)
    return lines(fresh(matrix.code), `${problemHead(portable)};`, "A = sparse(double(A));", "n = size(A, 1);");
  if ("stencil" in matrix) return stencil(matrix.stencil);
  if ("entries" in matrix) {
    const { rows, im } = matrix.entries;
    return `n = ${rows};\nE = entries();\nA = sparse(E(:, 1), E(:, 2), E(:, 3)${im ? " + 1j * E(:, 4)" : ""}, n, n);`;
  }
  const { field, symmetry } = matrix;
  const mirror = {
    symmetric: "+ (A - diag(diag(A))).'",
    "skew-symmetric": "- A.'",
    hermitian: "+ (A - diag(diag(A)))'",
  }[symmetry];
  return lines(
    "if ~isfile(matrix_file)",
    `  error('${missingFile("%s")}\\n', matrix_file);`,
    "end",
    "numbers = sscanf(regexprep(fileread(matrix_file), '%[^\\n]*', ''), '%f');",
    "n = numbers(1);",
    `E = reshape(numbers(4:end), ${field === "pattern" ? 2 : field === "complex" ? 4 : 3}, []).';`,
    `A = sparse(E(:, 1), E(:, 2), ${field === "pattern" ? 1 : field === "complex" ? "E(:, 3) + 1j * E(:, 4)" : "E(:, 3)"}, n, n);`,
    mirror && `A = A ${mirror};`,
  );
}

function vector(portable: PortableVector, name: string): string {
  switch (portable.id) {
    case "zero":
      return "zeros(n, 1)";
    case "ones":
      return "ones(n, 1)";
    case "solution-ones":
      return "A * ones(n, 1)";
    case "random":
      return `stream(${portable.seed}, n)`;
    case "point":
      return "double((0:n - 1)' == sum(floor(points / 2) .* cumprod([1, points(1:end - 1)])))";
    case "supplied":
      return "full(double(b))";
    case "values":
      return `${name}()`;
  }
}

/** Given the expression that applies its base to a vector, if it has one. */
function preconditioner({ polynomial: p, chebyshev, remark }: PortableRun, base?: (v: string) => string): string {
  const [B, v] = [`@(w) ${base?.("A * w") ?? "A * w"}`, base?.("v") ?? "v"];
  if (!p) return `M = @(v) ${v};`;
  if (chebyshev) return `M = @(v) chebyshev(${B}, ${v}, ${[chebyshev.degree, ...chebyshev.interval].join(", ")});`;
  if (p.form === "roots")
    return `thetas = ${table(rootsOf(p).roots, remark)};\nM = @(v) from_roots(${B}, ${v}, thetas, ${rootsOf(p).isPaired});`;
  const steps = table(
    p.steps.map(({ a, b, c, d }) => [a, b, c, d].map(literal).join(", ")),
    remark,
  );
  return `steps = ${steps};\nM = @(v) recurrence(${B}, ${v}, ${literal(p.first)}, steps);`;
}

function codeBase(code: Code, k: number, sign: number, { isNegated }: PortableExperiment): string {
  const [made, signed] = [`preconditioner_${k + 1}(${isNegated ? "-A" : "A"})`, sign < 0 ? "-" : ""];
  if (!leavesHandle(code))
    return lines(fresh(code), `[L, U, P, Q] = lu(sparse(${made}));`, `base = @(v) ${signed}Q * (U \\ (L \\ (P * v)));`);
  return lines(
    fresh(code),
    `handle = ${made};`,
    isRandom(code) && "lab_apart();",
    `base = @(v) ${signed}full(${isRandom(code) ? "lab_apart(handle, v)" : "handle(v)"});`,
  );
}

function wrappedCode(portable: PortableExperiment): Wrapped[] {
  const { matrix, runs } = portable;
  return [
    ...("code" in matrix ? [{ head: problemHead(portable), code: matrix.code }] : []),
    ...runs.flatMap(({ baseCode, solverCode }, k) => [
      ...(baseCode
        ? [{ head: `${leavesHandle(baseCode) ? "apply" : "M"} = preconditioner_${k + 1}(A)`, code: baseCode }]
        : []),
      ...(solverCode ? [{ head: `solver_${k + 1}(A, b, x, precondition, report)`, code: solverCode }] : []),
    ]),
  ];
}

function runLines(run: PortableRun, k: number, portable: PortableExperiment): string {
  const { label, jacobi, factors, baseCode, solverCode, sign } = run;
  const dividing = jacobi && ((v: string): string => `${v} ./ ${jacobi === "plain" ? "D" : "moduli"}`);
  const solving = lines(
    factors && incomplete.baseLines(factors, k),
    baseCode && codeBase(baseCode, k, sign, portable),
    preconditioner(run, (factors ?? baseCode) ? (v) => `base(${v})` : dividing),
    solverCode && isRandom(solverCode) && "lab_seed(0);",
    solverCode && !baseCode?.names.has("global") && solverCode.names.has("global") && "builtin('clear', 'global');",
    `curves{end + 1} = repeat(labels{end}, A, M, r, reference, tolerance, most, ${solverOf(run, k, portable).call});`,
  );
  // The library's own factors, or a user's code, may fail where the lab's did not, and the other runs are to go on.
  const guarded = `try
${solving.replace(/^/gm, "  ")}
catch failure
  fprintf('%s: %s\\n', labels{end}, failure.message);
  curves{end + 1} = NaN;
end`;
  return `labels{end + 1} = ${quoted(label)};\n${factors?.differences.length || baseCode ? guarded : solving}`;
}

const STREAM = `function v = stream(seed, n)
  % The lab's random vector.
  v = zeros(n, 1);
  for i = 1:n
    seed = mod(16807 * seed, 2147483647);
    v(i) = 2 * seed / 2147483647 - 1;
  end
end`;

const RECURRENCE = `function z = recurrence(B, v, first, steps)
  % p(B) v, by a three-term recurrence. It takes no inner product.
  z = first * v;
  older = 0;
  for s = steps.'
    [z, older] = deal(s(1) * B(z) + s(2) * z + s(3) * older + s(4) * v, z);
  end
end`;

const CHEBYSHEV = `function z = chebyshev(B, v, degree, a, b)
  % p(B) v, for the p with the smallest |1 - x p(x)| on [a, b].
  [centre, radius, steps] = deal((b + a) / 2, (b - a) / 2, zeros(degree, 4));
  rho = radius / centre;
  for j = 1:degree
    [rho, before] = deal(1 / (2 * centre / radius - rho), rho);
    steps(j, :) = [-2 * rho / radius, 1 + rho * before, -rho * before, 2 * rho / radius];
  end
  z = recurrence(B, v, 1 / centre, steps);
end`;

const ROOTS = `function z = from_roots(B, v, thetas, paired)
  % p(B) v, where 1 - x p(x) has these roots. If paired, a complex one brings its conjugate.
  z = 0;
  for theta = thetas.'
    if paired && imag(theta) ~= 0
      u = (2 * real(theta) * v - B(v)) / abs(theta)^2;
    else
      u = v / theta;
    end
    z = z + u;
    v = v - B(u);
  end
end`;

const PLOT = `if ~exist('OCTAVE_VERSION', 'builtin') || have_window_system()
  for k = 1:numel(curves)
    semilogy(0:numel(curves{k}) - 1, curves{k});
    hold on
  end
  legend(labels, 'Interpreter', 'none');
  xlabel('iterations');
  ylabel('relative residual');
end`;

export function matlabScript(portable: PortableExperiment): string {
  const { matrix, rhs, x0, runs, notes } = portable;
  const given = (name: string, rows: readonly string[], width: number): string =>
    `function values = ${name}()\n  values = ${rows.length > 0 ? table(rows) : `zeros(0, ${width})`};\nend`;
  const values = (name: string, each: PortableVector): string | false =>
    each.id === "values" && given(name, listOf(each.values).map(literal), 1);
  const wrapped = wrappedCode(portable);
  const head = lines(
    "% An experiment from Krylov Lab, for GNU Octave, or MATLAB R2024a or later.",
    ...notes.map((note) => comment("%", note)),
    "path" in matrix && `matrix_file = ${quoted(matrix.path)}; ${comment("%", NEEDED_FILE)}`,
    `tolerance = ${portable.tolerance};`,
    `most = ${portable.maxIterations};`,
  );
  const rest = paragraphs([
    ...codeHelpers(wrapped.map(({ code }) => code)),
    (rhs.id === "random" || x0.id === "random") && STREAM,
    runs.some(({ polynomial }) => polynomial?.form === "recurrence") && RECURRENCE,
    runs.some((run) => run.chebyshev) && CHEBYSHEV,
    runs.some(({ polynomial }) => polynomial?.form === "roots") && ROOTS,
    ...new Set(runs.map((run, k) => solverOf(run, k, portable).definition)),
    REPEAT,
    ...incomplete.definitions(runs.flatMap((run) => run.factors ?? [])),
    "entries" in matrix && given("entries", triplets(matrix.entries), 4),
    values("given_b", rhs),
    values("given_x0", x0),
    ...runs.map(
      ({ factors }, k) =>
        factors?.arrangement && given(incomplete.tableName(k), incomplete.tableRows(factors.arrangement), 4),
    ),
    matrixOf(portable),
    lines(
      `b = ${vector(rhs, "given_b")};`,
      `x0 = ${vector(x0, "given_x0")};`,
      portable.isNegated && "[A, b] = deal(-A, -b); % The diagonal of A is negative.",
      runs.some((run) => run.jacobi) && "D = full(diag(A));",
      runs.some((run) => run.jacobi === "absolute") &&
        "moduli = abs(D) + (D == 0) .* full(max(abs(A), [], 2));\nmoduli(moduli == 0) = min([moduli(moduli > 0); realmax]);",
      "r = b - A * x0;",
      `sizes = [${portable.isFromFirst ? "" : "norm(b), "}norm(r), 1];`,
      "reference = sizes(find(sizes, 1));",
      "[labels, curves] = deal({});",
    ),
    ...runs.map((run, k) => runLines(run, k, portable)),
    PLOT,
  ]);
  return `${paragraphs([head, codeDefinitions(wrapped, head + rest), rest])}\n`;
}
