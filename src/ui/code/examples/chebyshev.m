% Chebyshev's polynomial on [lo, hi].
degree = 4;  % slider 0 20
lo = 0.2;  % slider 0.01 2
hi = 8.0;  % slider 4 12
apply = @(r) cheb(A, r, degree, lo, hi);

function z = cheb(A, r, degree, lo, hi)
  mid = (hi + lo)/2;
  half = (hi - lo)/2;
  rho = half/mid;
  d = r/mid;
  z = d;
  for k = 1:degree
    r = r - A*d;
    next = 1/(2*mid/half - rho);
    d = next*(rho*d + (2/half)*r);
    z = z + d;
    rho = next;
  end
end
