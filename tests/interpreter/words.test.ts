import fc from "fast-check";
import { expect, test } from "vitest";
import { mistakeOf } from "./support.ts";

const START = "b = [1; 2; 3]; A = sparse(magic(3)); alpha = 1; c = {1};\n";

test.for([
  ["b*b", "line 2: the sizes do not fit: 3 × 1 * 3 × 1. An inner product is u'*v"],
  ["A + speye(2)", "line 2: the sizes do not fit: 3 × 3 + 2 × 2."],
  ["A\\[1; 2]", "line 2: the sizes do not fit: 3 × 3 \\ 2 × 1."],
  ["b^2", "line 2: “^” takes a square matrix and a number, and here it has 3 × 1 and 1 × 1."],
  ["[b; 1 2]", "line 2: the sizes do not fit one above the other: 3 × 1 and 1 × 2."],
  ["b(1:2) = b", "line 2: the sizes do not fit: the left of “=” has room for 2, and the right is a column of 3."],
  ["A(:, 1) = [1; 2]", "line 2: the sizes do not fit: the left of “=” is 3 × 1, and the right is 2 × 1."],
  ["b(0)", "line 2: an index of b is 0. Indices are whole numbers, and begin at 1."],
  ["b(3/2) = 1", "line 2: an index of b is 1.5."],
  ["b(2:4)", "line 2: b has no entry 4: it is a column of 3."],
  ["A(1, 5)", "line 2: A has no column 5: it is 3 × 3."],
  ["sum = 3; sum(b)", "line 2: sum has no entry 2: it is one number."],
  ["f = @(x) x; f*b", "line 2: “*” takes numbers, and here it has a function."],
  ["alfa", "line 2: “alfa” is no variable, and no function that the lab has. Do you mean alpha?"],
  ["nrom(b)", "Do you mean norm?"],
  ["a*b", "Do you mean A?"],
  ["y = rho;\nrho = 1;", "line 2: rho has no value yet."],
  ["f(1)\nfunction f(x)\nA*x\nend", "line 4: A has no value in the function f, which sees only its own"],
  ["f()\nfunction f(x)\nx + 1\nend", "line 4: the function f was called without its input x."],
  ["y = f()\nfunction y = f()\nend", "line 2: the function f ends without giving its result y a value."],
  ["s = 'ab'; while true, s = [s s]; end", "memory limit"],
  ["f()\nfunction f()\nf()\nend", "functions call one another too deeply."],
  ["load data", "line 2: there is no load: the lab gives code no files"],
  ["input('n')", "line 2: the lab gives code no files, keyboard"],
  ["ones(3)\\b", "line 2: the matrix is singular"],
  ["sparse(3, 3, 1, 2, 2)", "line 2: sparse is given an entry in row 3, and the last row is 2."],
  ["spdiags(b, 0, 5, 5)", "line 2: spdiags needs a column of 5"],
  [
    "spdiags(b, [0 1], 3, 3)",
    "line 2: spdiags needs a column of 3 for each diagonal. It is given 2 diagonals and 3 × 1.",
  ],
  ["constructor", "line 2: the lab's interpreter cannot do this"],
  ["error('Too many input arguments: %d', 3)", "line 2: Too many input arguments: 3"],
  // The line is that of the statement, whatever has run since it began.
  ["\nhilb()", "line 3: hilb is given too few inputs."],
  ["\nichol(-speye(2))", "line 3: ichol met the pivot -1 in row 1"],
  ["\ngivens(3, 4)*b", "line 3: the sizes"],
  ["\nhilb(2)*b", "line 3: the sizes"],
  ["f(1) + [b b; 1]\nfunction y = f(x)\ny = x;\nend", "line 2: "],
  ["k = 1;\nwhile b(k)\nk = k + 1;\nend", "line 3: b has no entry 4"],
  ["if 0\nk = 1;\nelseif b(0)\nend", "line 4: "],
])("%j", ([code, words]) => expect(mistakeOf(START + code)).toContain(words));

test("whatever is typed, no word of the parser or the engine shows", () => {
  const pieces = "b A c x 1 0 'a' ( ) [ ] { } , ; : . ' = == += ++ + * \\ ^ ~ @ if for end function try case".split(
    " ",
  );
  const typed = fc.array(fc.constantFrom(...pieces, " ", "\n"), { maxLength: 7 });
  fc.assert(
    fc.property(typed, (parts) => {
      const message = mistakeOf(START + parts.join(""));
      expect(message).toMatch(/^$|^The problem's code, line \d+: .*[.?]$/);
      expect(message).not.toMatch(/token|expected|undefined|null|tensor|lvalue|NaN|\[object/i);
    }),
    { seed: 21, numRuns: 400 },
  );
});
