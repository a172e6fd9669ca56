// Tests run a user's code on their own thread.
import * as interpreter from "../../src/interpreter/interpreter.ts";
import { provideInterpreter } from "../../src/numerics/core/code/script.ts";

provideInterpreter(function* () {
  return interpreter;
});

export const own = (code, values?) => ({ id: "own", code, ...(values && { values }) });

export const CG = `r = b - A*x;  z = precondition(r);  p = z;  rho = r'*z;
while true
  q = A*p;  alpha = rho/(p'*q);
  x = x + alpha*p;  r = r - alpha*q;
  report(x);
  z = precondition(r);  next = r'*z;
  p = z + (next/rho)*p;  rho = next;
end`;

export const GMRES = `r = b - A*x;  beta = norm(r);  V = r/beta;  H = [];
for k = 1:length(b)
  w = A*precondition(V(:, k));
  for j = 1:k
    H(j, k) = V(:, j)'*w;  w = w - H(j, k)*V(:, j);
  end
  H(k + 1, k) = norm(w);
  y = H \\ [beta; zeros(k, 1)];
  report(x + precondition(V*y));
  V(:, k + 1) = w/H(k + 1, k);
end`;

export const RICHARDSON = `omega = 0.2;  % slider 0 1
while true
  x = x + omega*precondition(b - A*x);
  report(x);
end`;
