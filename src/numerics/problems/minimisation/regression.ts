import type { ValuesOf } from "../../core/parameters.ts";
import type { ProblemDescriptor } from "../../core/problem-descriptor.ts";
import type { Made } from "../../core/problem.ts";
import type { Samples } from "../../core/samples.ts";
import { InputError } from "../../errors.ts";
import { formatCount, plural } from "../../format.ts";
import { buildCsr } from "../../linalg/sparse/builder.ts";
import type { Task } from "../../task.ts";
import { descentWith, DOIKOV, ROOMY } from "../../toolkit/trials.ts";
import { Fit } from "./fit.ts";
import { huberLoss, l1, L1_TERM, LOGISTIC, width } from "./losses.ts";
import { minimising } from "./objective.ts";

const parameters = {
  path: { kind: "path", label: "Data", initial: "data.csv" },
  label: {
    kind: "name",
    label: "Label column",
    help: "The column of a table that is to be predicted: its name, its number from 1, “first” or “last”.",
    absent: "Automatic",
  },
  loss: {
    kind: "choice",
    label: "Loss",
    help: "Automatic is logistic if the label has two values, and otherwise Huber's.",
    options: { auto: "Automatic", logistic: "Logistic", huber: "Huber" },
    default: "auto",
  },
  intercept: {
    kind: "flag",
    label: "Intercept",
    help: "Adds a last feature that is 1 in every sample. The ℓ₁ term treats it like the others.",
    default: false,
  },
  width: { ...width, applies: ({ loss }) => loss !== "logistic" },
  l1,
} as const satisfies ProblemDescriptor["parameters"];

/** All of the problem but the reading of its file. */
export const REGRESSION = {
  id: "regression",
  name: "Regression on your data",
  family: "Your own",
  kind: "minimisation",
  summary: "Logistic or Huber regression on a CSV or LIBSVM file, with gradient methods.",
  equation: "min mean loss(Xx, y)",
  terms: L1_TERM,
  parameters,
  opening: {
    ...ROOMY,
    stop: { maxIterations: 2000 },
    suits: "definite",
    runs: [descentWith(), descentWith("symmetric", 1), descentWith("symmetric", 1, "fast-gradient")],
    view: { ...ROOMY.view, run: 1 },
  },
  about: {
    idea: "Each row of your file is a sample, with its features and one label. The lab fits a weight to each feature, as the features stand: it neither centres nor scales them. Newton's method supplies the minimum that runs are measured against. The file never leaves your computer.",
    formulas: [
      String.raw`\text{logistic: } f(x) = \frac1m \sum_i \log\left(1 + e^{-y_i \langle X_i, x\rangle}\right) + w\|x\|_1, \qquad y_i = \pm 1`,
      String.raw`\text{Huber: } f(x) = \frac1m \sum_i \varphi\big(\langle X_i, x\rangle - y_i\big) + w\|x\|_1, \qquad B = X^T X`,
    ],
    fails:
      "Features in very different units make B badly conditioned: put the polynomial on top of Jacobi. If a plane separates the two classes there is no minimiser, and if features depend on one another there are many. The lab says which, and f* holds in both cases.",
    cost: "A gradient takes one product with the data and one with their transpose, and counts as one with B.",
    sources: [DOIKOV],
    trial: {
      ...ROOMY,
      problem: { id: "regression", path: "doses.csv", intercept: true },
      files: { "doses.csv": "dose,days,cured\n1,2,no\n2,1,no\n2,4,yes\n3,3,no\n3,2,yes\n4,1,no\n5,3,yes\n" },
      runs: [descentWith(), descentWith("symmetric", 1)],
    },
  },
} as const satisfies Omit<ProblemDescriptor<typeof parameters, "minimisation">, "create">;

export function* regressionOn(samples: Samples, values: ValuesOf<typeof parameters>): Task<Made<"minimisation">> {
  const { features: X, labels, words } = samples;
  const classes = [...new Set(labels)].sort((a, b) => a - b);
  const [low, high, third] = classes.slice(0, 3).map((value) => (words ? `“${words[value]}”` : String(value)));
  const isLogistic = values.loss === "auto" ? classes.length === 2 || words !== undefined : values.loss === "logistic";
  if (classes.length === 1)
    throw new InputError(`${values.path}: The label is ${low} in every sample, so there is nothing to predict.`);
  if (isLogistic && classes.length > 2) {
    throw new InputError(
      `${values.path}: Logistic regression needs a label with two values, and this has ${formatCount(classes.length)}, such as ${low}, ${high} and ${third}.`,
    );
  }
  if (!isLogistic && words)
    throw new InputError(`${values.path}: Huber regression needs numbers as labels, and ${low} is a word.`);

  const shape = { rows: X.rows, cols: X.cols + Number(values.intercept), room: X.re.length + X.rows };
  const A = yield* buildCsr(shape, (row, i) => {
    const sign = isLogistic && labels[i] === classes[1] ? -1 : 1;
    for (let at = X.rowStart[i]; at < X.rowStart[i + 1]; at++) row.add(X.column[at], sign * X.re[at]);
    if (values.intercept) row.add(X.cols, sign);
  });
  const [b, loss] = isLogistic ? [new Float64Array(X.rows), LOGISTIC] : [labels, huberLoss(values.width)];
  const problem = yield* minimising(new Fit(A, b, loss, 1 / X.rows, values.l1));
  const model = isLogistic
    ? `Logistic regression of ${high} against ${low}.`
    : `Huber regression on a label with ${plural(classes.length, "value")}.`;
  return { ...problem, display: { ...problem.display, notes: [...samples.notes, model, ...problem.display!.notes!] } };
}
