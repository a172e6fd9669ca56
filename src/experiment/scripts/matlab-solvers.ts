import { BY_CODE } from "./matlab-code.ts";
import type { PortableExperiment, PortableRun } from "./portable.ts";

// Each solver of the MATLAB script is a function [x, norms, flag] of (A, M, r, share, most), with the flags of `pcg`.

const SHORT_CG = `function [x, norms, flag] = short_cg(A, M, r, share, most, go_on)
  % pcg cannot go on past a wrong sign, and takes a tiny tolerance for one.
  [x, p, rho, norms, flag] = deal(0 * r, 0, 1, norm(r), 0);
  while numel(norms) <= most && norms(end) > share * norms(1)
    z = M(r);
    [rho, before] = deal(real(r' * z), rho);
    p = z + rho / before * p;
    Ap = A * p;
    curvature = real(p' * Ap);
    if rho == 0 || curvature == 0 || (~go_on && min(rho, curvature) < 0)
      flag = 4;
      return
    end
    [x, r] = deal(x + rho / curvature * p, r - rho / curvature * Ap);
    norms(end + 1, 1) = norm(r);
  end
end`;

const CG = `function [x, norms, flag] = by_pcg(A, M, r, share, most)
  [x, flag, ~, ~, norms] = pcg(A, r, share, most, M);
end`;

const BICGSTAB = `function [x, norms, flag] = by_bicgstab(A, M, r, share, most)
  [y, flag, ~, ~, halves] = bicgstab(@(v) A * M(v), r, share, most);
  [x, norms] = deal(M(y), halves(unique([1:2:end, end])));
end`;

const GMRES = `function [x, norms, flag] = by_gmres(A, M, r, share, most, restart, left)
  % One call for each cycle, since gmres limits whole cycles and not steps.
  if left
    [B, b, right] = deal(@(v) M(A * v), M(r), @(v) v);
  else
    [B, b, right] = deal(@(v) A * M(v), r, M);
  end
  [y, rest, norms, flag] = deal(0 * b, b, norm(b), 1);
  while flag <= 1 && numel(norms) <= most && norm(rest) > share * norms(1)
    steps = min([restart, most + 1 - numel(norms), numel(b)]);
    wanted = max(share * norms(1) / norm(rest), eps);
    if steps < numel(b)
      [dy, flag, ~, ~, more] = gmres(B, rest, steps, wanted, 1);
    else
      [dy, flag, ~, ~, more] = gmres(B, rest, [], wanted, steps);
    end
    if numel(more) < 2 && flag <= 1
      flag = 3;
    end
    [y, norms] = deal(y + dy, [norms; more(2:end)]);
    rest = b - B(y);
  end
  [x, norms] = deal(right(y), norms * norm(r) / norms(1));
end`;

const MINRES = `function [x, norms, flag] = short_minres(A, M, b, share, most, fold)
  % Octave has no MINRES. This one stops on the true residual.
  % A polynomial in A alone is folded into the matrix, and then need not be definite.
  right = @(v) v;
  if fold
    [right, M] = deal(M, right);
  end
  B = @(v) A * right(v);
  [x, v, w, w_old] = deal(0 * b);
  [t, z, norms] = deal(b, M(b), norm(b));
  beta = sqrt(max(real(t' * z), 0));
  [phi, c, s, c_old, s_old, coupling] = deal(beta, 1, 0, 1, 0, 0);
  while beta > 0 && numel(norms) <= most && norms(end) > share * norms(1)
    [v, v_old, u] = deal(t / beta, v, z / beta);
    t = B(u) - coupling * v_old;
    alpha = real(u' * t);
    t = t - alpha * v;
    t = t - (u' * t) * v;  % again, or the rounding of a plain BLAS costs steps
    z = M(t);
    beta = sqrt(max(real(t' * z), 0));
    [far, near, delta] = deal(s_old * coupling, s * alpha + c_old * c * coupling, c * alpha - c_old * s * coupling);
    rho = hypot(delta, beta);
    if rho == 0
      break
    end
    [c_old, s_old, c, s, coupling] = deal(c, s, delta / rho, beta / rho, beta);
    [w, w_old] = deal((u - near * w - far * w_old) / rho, w);
    x = x + c * phi * w;
    phi = -s * phi;
    norms(end + 1, 1) = norm(b - B(x));
  end
  [x, flag] = deal(right(x), 4 * (beta == 0));
end`;

export const REPEAT = `function curve = repeat(label, A, M, r, reference, tolerance, most, solver, varargin)
  % Solves A dx = r, and says how it went.
  [dx, norms, flag] = deal(0 * r, norm(r), 0);
  if most > 0 && norm(r) > tolerance * reference
    [dx, norms, flag] = solver(A, M, r, tolerance * reference / norm(r), most, varargin{:});
  end
  [curve, residual] = deal(norms / reference, norm(r - A * dx) / reference);
  fprintf('%s: %d iterations, residual %.1e\\n', label, numel(norms) - 1, residual);
  reasons = {'the preconditioner is singular', 'a step left x as it was', 'a divisor was zero or had the wrong sign'};
  if flag >= 2 && ~(residual <= tolerance)
    fprintf('  It stopped early: %s.\\n', reasons{min(flag, 4) - 1});
  end
end`;

/** Octave's `pcg` stops where the imaginary part of pᴴAp, even 0, reaches the tolerance times its real part. */
const LEAST_FOR_PCG = 1e-12;

/** The function that solves a run, and the last arguments of `repeat` that call it. */
export function solverOf(
  run: PortableRun,
  k: number,
  { tolerance, isNegated }: PortableExperiment,
): { definition: string; call: string } {
  switch (run.solver) {
    case "cg":
      return run.goesOn || tolerance < LEAST_FOR_PCG
        ? { definition: SHORT_CG, call: `@short_cg, ${run.goesOn}` }
        : { definition: CG, call: "@by_pcg" };
    case "bicgstab":
      return { definition: BICGSTAB, call: "@by_bicgstab" };
    case "minres":
      return { definition: MINRES, call: `@short_minres, ${run.isFolded}` };
    case "gmres":
      return { definition: GMRES, call: `@by_gmres, ${run.restart ?? "Inf"}, ${run.isLeft}` };
    case "own":
      return { definition: BY_CODE, call: `@by_code, @solver_${k + 1}, b, x0, [${isNegated ? -1 : 1}, ${run.sign}]` };
    case "richardson":
      throw new Error("Richardson's iteration comes only with multigrid, which this script does not have.");
  }
}
