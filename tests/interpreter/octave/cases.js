// Each line of cases.txt is a formula, or statements that leave y. After "→" stands what Octave 7.3 makes of it.
import { readFileSync } from "node:fs";

export const FILE = new URL("cases.txt", import.meta.url);

/** S is symmetric, N is not, C is complex and H Hermitian. F and G are S and N in full. Then come b and a complex z. */
const start = (m) => `m = ${m}; n = m^2; T = spdiags(ones(m, 1)*[-1 2 -1], -1:1, m, m);
S = kron(speye(m), T) + kron(T, speye(m)); N = S + spdiags((1:n)'/(n + 4), 1, n, n);
C = N + 1i*spdiags((1:n)'/n, -1, n, n); H = C + C' + speye(n); F = full(S); G = full(N);
b = cos(1:n)'; z = b + 1i*sin(2:n + 1)';`;

/** The size of y, and the real and imaginary part of a sum that weighs each entry differently. */
const DIGEST = "y = double(full(y)); total = cos(1:numel(y))*y(:); digest = [size(y), real(total), imag(total)];";

/** A line that begins with "large:" has 400 unknowns, and any other 16. */
export function readCases() {
  const lines = readFileSync(FILE, "utf8").trim().split("\n");
  return lines.map((line) => {
    const [text, recorded = ""] = line.split(" → ");
    const own = text.replace(/^large: /, "");
    const code = `${start(own === text ? 4 : 20)}\n${/\by\]? *=[^=]/.test(own) ? own : `y = ${own}`};\n${DIGEST}`;
    return { text, code, expected: recorded.split(" ").map(Number) };
  });
}
