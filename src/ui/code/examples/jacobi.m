% Jacobi's iteration, damped if omega < 1.
omega = 1.0;  % slider 0.1 1.2
d = full(diag(A));
while true
  r = b - A*x;
  x = x + omega*(r./d);
  report(x);
end
