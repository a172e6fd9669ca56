import type { ReactNode } from "react";
import { QUANTITIES } from "../../../lessons/quantities.ts";

const PREDICTING = `### Predict
Will it be faster?
- [x] Yes
- [ ] No

### Try
Raise **Degree** to 9.
~~~move
{ "runs.1.preconditioner.degree": 9 }
~~~

### Explain
It takes {{fast}} iterations.
~~~figures
fast = 9 runs.1.iterations moved
~~~`;

const CHALLENGE = `### Challenge
Make it fast.
~~~goal
runs.1.iterations <= 10
~~~
~~~move
{ "runs.1.preconditioner.degree": 9 }
~~~`;

const PROGRAMMING = `~~~matlab skeleton
% Your code goes here.
~~~
~~~matlab solution
while true
  x = x + (b - A*x) ./ diag(A);
  report(x);
end
~~~
~~~goal
runs.1 follows runs.0
~~~
~~~problems
Finer { "problem.grid": [9, 7] }
~~~`;

/** Enough of the format to write a step without the manual. */
export function Crib(): ReactNode {
  return (
    <div className="crib note">
      <p>
        Changes are kept in this browser as you type. Each step begins with “## ” and a title. Its text is Markdown,
        with formulas between dollar signs, and it may go on like this:
      </p>
      <pre>{PREDICTING.replaceAll("~", "`")}</pre>
      <p>A challenge takes the place of “Try”. Its move is a solution:</p>
      <pre>{CHALLENGE.replaceAll("~", "`")}</pre>
      <p>
        For programming, give a run the solver “own”, show the control “solver.code”, and write a challenge with these
        blocks:
      </p>
      <pre>{PROGRAMMING.replaceAll("~", "`")}</pre>
      <p>Runs are counted from 0. Figures and goals can name {Object.keys(QUANTITIES).join(", ")}.</p>
    </div>
  );
}
