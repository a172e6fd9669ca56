// What a first course types, and numbl lacks or gets wrong. A script's own function or variable of the same name wins.
import { RANDOM_FUNCTIONS } from "../../numerics/core/code/random.ts";
import { Refusal } from "../../numerics/errors.ts";
import { MODULUS } from "../../numerics/linalg/random.ts";
import { fromEntries } from "../convert.ts";
import { RuntimeError, type Builtin, type Runtime, type RuntimeValue } from "../numbl.ts";
import { eliminate } from "./elimination.ts";
import { repair } from "./repairs.ts";
import { solveQuickly } from "./solve.ts";
import { keepSparse } from "./sparse.ts";

const TEXTS = import.meta.glob<string>("./functions/*.m", { query: "?raw", import: "default", eager: true });

/** The functions that are written in MATLAB, by name. One whose name begins with `lab_` only serves others. */
const SOURCES = new Map(
  [...Object.values(TEXTS), RANDOM_FUNCTIONS]
    .flatMap((text) => text.split(/^(?=function )/m).slice(1))
    .map((source) => [/^function (?:.*= )?(\w+)/.exec(source)![1], source]),
);

/** Plots, and settings of a session. They take anything, and do nothing. */
const IGNORED =
  `area axes axis bar box caxis cla clc clf close colorbar colormap contour contourf drawnow errorbar fflush
  figure fill format fplot gca gcf grid hist histogram hold image imagesc legend line loglog mesh more nexttile pause
  pcolor pkg plot plot3 quiver scatter semilogx semilogy set sgtitle shading shg spy stairs stem subplot surf text
  tiledlayout title view xlabel xlim xline xticks ylabel ylim yline yticks zlabel zlim`.split(/\s+/);

/** The files of the functions that a text names, and of those that they name. Each costs a run its parsing. */
export function filesFor(text: string): { name: string; source: string }[] {
  const names = new Set(text.match(/\w+/g));
  for (const name of names) for (const word of SOURCES.get(name)?.match(/\w+/g) ?? []) names.add(word);
  return [...names]
    .filter((name) => SOURCES.has(name))
    .map((name) => ({ name: `${name}.m`, source: SOURCES.get(name)! }));
}

export function functionsOf(runtime: Runtime | undefined): string[] {
  const names = [...SOURCES.keys(), ...(runtime?.codeSite().code.functionIndex.builtins ?? [])];
  return names.filter((name) => !name.startsWith("lab_"));
}

/** The state of a script's random numbers. Zero is the start. */
export interface Dice {
  seed: number;
}

/** The twin of `UNIFORM` in an exported script. */
function draw(dice: Dice, count: number): RuntimeValue {
  const re = new Float64Array(count);
  dice.seed ||= 1234567891;
  for (let i = 0; i < count; i++) re[i] = (dice.seed = (48271 * dice.seed) % MODULUS) / MODULUS;
  return fromEntries({ re });
}

/** Call this before any other hook on the runtime. */
export function supply(runtime: Runtime, dice: Dice): void {
  const { builtins } = runtime.codeSite().code.functionIndex;
  function define(name: string, call: Builtin): void {
    builtins.add(name);
    runtime.customBuiltins[name] = call;
  }
  for (const name of IGNORED) define(name, (outputs) => (outputs > 0 ? 1 : undefined));
  define("lab_uniform", (_, [count]) => draw(dice, Number(count)));
  define("lab_seed", (_, [seed]) => {
    const before = dice.seed;
    dice.seed = Number(seed ?? before);
    return before;
  });
  define("lab_eliminate", (_, values) => {
    try {
      return eliminate(values);
    } catch (error) {
      throw error instanceof Refusal ? new RuntimeError(error.message) : error;
    }
  });
  repair(runtime, define);
  keepSparse(runtime);
  solveQuickly(runtime);
}
