% Diffusion, and a wind along x.
n = 24;  % slider 4 64
wind = 20.0;  % slider 0 100
h = 1/(n + 1);
e = ones(n, 1);
I = speye(n);
T = spdiags([-e 2*e -e], -1:1, n, n);
C = spdiags([-e e], [-1 1], n, n);
A = kron(I, T + (wind*h/2)*C) + kron(T, I);
b = h^2*ones(n^2, 1);
grid = [n n];
