// A user's code within a MATLAB script. Its statements become the body of a function, and its functions follow that.
import { checkGrammar } from "../../numerics/core/code/grammar.ts";
import {
  enclosing,
  endOfStatement,
  functionName,
  LOOPS,
  outlineOf,
  type Outline,
} from "../../numerics/core/code/outline.ts";
import { RANDOM_FUNCTIONS } from "../../numerics/core/code/random.ts";
import { Mistake, type Role, type Script } from "../../numerics/core/code/script.ts";
import { withValues } from "../../numerics/core/code/sliders.ts";
import type { Complain } from "../../numerics/core/code/tokens.ts";
import { lines, paragraphs } from "./text.ts";

export interface Code extends Outline {
  readonly role: Role;
  /** All its names, and those of its functions. */
  readonly names: ReadonlySet<string>;
  readonly defines: readonly string[];
}

/** Throws a `Mistake` for code that would keep the whole script from being read. */
export function codeOf(role: Role, spec: object): Code {
  const complain: Complain = (line, words) => {
    throw new Mistake(role, line, words);
  };
  const outline = outlineOf(withValues(spec as Script), complain);
  checkGrammar(outline, complain);
  const functions = outline.blocks.filter(({ word }) => word === "function");
  return {
    ...outline,
    role,
    names: new Set(outline.tokens.filter(({ kind }) => kind !== "text" && kind !== "gap").map(({ text }) => text)),
    defines: functions.map((block) => functionName(outline, block)!),
  };
}

export const isRandom = ({ names }: Code): boolean =>
  [...names].some((name) => /^(rng|rand(n|i|perm)?|sprand(n|sym)?)$/.test(name));

export function leavesHandle({ tokens, blockAt }: Code): boolean {
  return tokens.some(
    ({ kind, text }, at) => kind === "name" && text === "apply" && !enclosing(blockAt[at], ["function"]),
  );
}

/** A run ends by an error, which a `try` within a loop would swallow for ever. So its `catch` passes that one on. */
function guardCatches({ tokens, blocks, blockAt }: Code, texts: string[]): void {
  for (const block of blocks) {
    if (block.word !== "try" || !enclosing(block, [...LOOPS, "function"])) continue;
    const at = tokens.findIndex(({ kind, text }, i) => kind === "keyword" && text === "catch" && blockAt[i] === block);
    if (at < 0) texts[block.to!] = `catch\nleave_if_ended()\n${texts[block.to!]}`;
    else texts[endOfStatement(tokens, at) - 1] += "\nleave_if_ended()";
  }
}

function partsOf(code: Code, renamed: ReadonlyMap<string, string>): { body: string; functions: string } {
  const { tokens, blocks, blockAt } = code;
  const texts = tokens.map(({ kind, text }) => (kind === "name" && renamed.get(text)) || text);
  if (code.role === "solver") guardCatches(code, texts);
  const endless = blocks.filter(({ to }) => to === undefined);
  for (const { from } of endless.slice(1)) texts[from] = `end\n${texts[from]}`;
  const isInFunction = (at: number): boolean => enclosing(blockAt[at], ["function"]) !== undefined;
  const last = tokens.findLastIndex(({ kind }, at) => kind !== "gap" && kind !== "break" && !isInFunction(at));
  const cut = tokens.findIndex(({ text }, at) => at > last && text === "\n");
  const parts = { body: "", functions: "" };
  texts.forEach((text, at) => {
    const isAfter = cut >= 0 && at >= cut && code.defines.length > 0;
    parts[isAfter || isInFunction(at) ? "functions" : "body"] += text;
    if (!isAfter && blockAt[at]?.to === at && isInFunction(at) && !blockAt[at].outer) parts.functions += "\n";
  });
  const functions = parts.functions.replace(/^\n+/, "").trimEnd();
  return { body: parts.body.trimEnd(), functions: endless.length > 0 ? `${functions}\nend` : functions };
}

/** A function of the script, whose body is a user's code. */
export interface Wrapped {
  readonly head: string;
  readonly code: Code;
}

/** `rest` is all else in the script. A user's function gets another name only if its own is in use there, or by other code. */
export function codeDefinitions(wrapped: readonly Wrapped[], rest: string): string {
  const called = wrapped.flatMap(({ code }) => [...code.names].filter((name) => !code.defines.includes(name)));
  const taken = new Set([...(rest.replace(/%.*|(?<![\w)\]}.'])'.*?'/g, "").match(/\w+/g) ?? []), ...called]);
  const written = new Map<string, Map<string, string>>();
  return paragraphs(
    wrapped.flatMap(({ head, code }) => {
      const key = partsOf(code, new Map()).functions;
      // Runs with the same functions share them, unless those remember something.
      const shared = code.names.has("persistent") ? undefined : written.get(key);
      const renamed = shared ?? new Map<string, string>();
      for (const name of shared ? [] : code.defines) {
        let free = name;
        for (let k = 2; taken.has(free) || (free !== name && code.names.has(free)); k++) free = `${name}_${k}`;
        taken.add(free);
        if (free !== name) renamed.set(name, free);
      }
      written.set(key, renamed);
      const { body, functions } = partsOf(code, renamed);
      const remarks = [...renamed].map(
        ([name, free]) => `% Its function ${name} is ${free} here, since that name is taken.`,
      );
      return [
        lines(
          `% The ${code.role}'s code.`,
          ...remarks,
          `function ${head}`,
          body.includes("...", body.lastIndexOf("\n")) ? `${body}\n` : body,
          "end",
        ),
        !shared && functions,
      ];
    }),
  );
}

const CLEAR = `function clear(varargin)
  % The usual "clear all" would take this script's functions too.
  names = varargin(cellfun(@isempty, regexp(varargin, '^-?(all|functions|classes|variables)$')));
  evalin('caller', ['builtin(''clear''', strjoin(cellfun(@(name) [', ''', name, ''''], names, 'UniformOutput', false), ''), ');']);
end`;

const UNIFORM = `function before = lab_seed(seed)
  % From here on stand the lab's random numbers, so that the code draws the same ones. The state 0 is the start.
  persistent state
  before = max([state, 0]);
  if nargin > 0
    state = seed;
  end
end

function u = lab_uniform(count)
  % s = 48271 s mod (2^31 - 1). Each turn doubles the list, by products that are exact.
  by = @(s, c) mod(mod(s * floor(c / 65536), 2147483647) * 65536 + s * mod(c, 65536), 2147483647);
  [s, leap] = deal(lab_seed() + 1234567891 * (lab_seed() == 0), 48271);
  while numel(s) <= count
    [s, leap] = deal([s; by(s, leap)], by(leap, leap));
  end
  lab_seed(s(count + 1));
  u = reshape(s(2:count + 1), [], 1) / 2147483647;
end

function z = lab_apart(apply, v)
  % A preconditioner's random numbers go on from where its code ended, whatever the solver draws.
  persistent state
  if nargin == 0
    state = lab_seed();
    return
  end
  outer = lab_seed(state);
  z = apply(v);
  state = lab_seed(outer);
end`;

/** What the lab's interpreter has, and this code needs. */
export function codeHelpers(codes: readonly Code[]): (string | false)[] {
  return [
    codes.some(({ names }) => names.has("clear")) && CLEAR,
    codes.some(isRandom) && `${UNIFORM}\n${RANDOM_FUNCTIONS.trimEnd()}`,
  ];
}

/** A solver for `repeat`. It is handed −A where the script has negated the system, and gives the code the user's own. */
export const BY_CODE = `function [dx, norms, flag] = by_code(A, M, r, share, most, code, b, x0, signs)
  % Runs a solver's code until report ends it. The signs are those of the system and of M, as the lab has them.
  [A, b] = deal(signs(1) * A, signs(1) * b);
  progress(struct('A', A, 'b', b, 'x', x0, 'norms', norm(r), 'goal', share * norm(r), 'most', most, 'least', [Inf, 0], 'ended', false));
  try
    code(A, b, x0, @(v) signs(2) * full(M(full(v))), @measure);
  catch failure
    if ~getfield(progress(), 'ended')
      fprintf('The code failed: %s\\n', failure.message);
    end
  end
  state = progress();
  [dx, norms, flag] = deal(state.x - x0, state.norms, 0);
end

function measure(x)
  % The code's report(x). The run ends at the tolerance, at the limit, or where it has diverged or stands at rounding.
  leave_if_ended();
  state = progress();
  state.ended = ~isequal(size(x), size(state.x)) || ~all(isfinite(x));
  if state.ended
    fprintf('The x of report(x) must be a column of %d finite numbers.\\n', numel(state.x));
  else
    state.x = full(x);
    residual = norm(state.b - state.A * state.x);
    state.norms(end + 1, 1) = residual;
    [step, peak] = deal(numel(state.norms) - 1, max([state.norms; norm(state.b)]));
    if residual < 0.99 * state.least(1)
      state.least = [residual, step];
    end
    stands = state.least(1) <= 1e-14 * peak && residual <= 1e-12 * peak && step - state.least(2) > 20 + step / 10;
    state.ended = residual <= state.goal || step == state.most || residual > 1e16 * state.norms(1) || stands;
  end
  progress(state);
  leave_if_ended();
end

function leave_if_ended()
  if getfield(progress(), 'ended')
    error('lab:ended', 'The run has ended.');
  end
end

function state = progress(changed)
  persistent kept
  if nargin > 0
    kept = changed;
  end
  state = kept;
end`;
