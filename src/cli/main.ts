#!/usr/bin/env node
import { Command, CommanderError, InvalidArgumentError } from "commander";
import { version } from "../../package.json";
import { DEFAULT_PRICE } from "../experiment/costs.ts";
import { keyOf, parse, suggest } from "../experiment/schema/fields.ts";
import { TARGETS } from "../experiment/scripts/targets.ts";
import { parseAxis } from "../experiment/sweeps/sweep.ts";
import { parseNumber } from "../matrix-files/numbers.ts";
import { quote } from "../matrix-files/text.ts";
import { MEASURES } from "../numerics/core/measures.ts";
import { InputError, messageOf } from "../numerics/errors.ts";
import { checkDestination, deliver } from "./destination.ts";
import { adviceOn, exportFile } from "./export.ts";
import { catalogue, formatCatalogue } from "./list.ts";
import { markFiles } from "./mark.ts";
import { asJson, formatResult, formatSweep, printable } from "./output.ts";
import { serve } from "./serve.ts";
import { solveFiles } from "./solve.ts";
import { runFile, sweepFile } from "./work.ts";

const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value];

function parsePort(text: string): number {
  if (!/^\d{1,5}$/.test(text) || Number(text) > 65_535)
    throw new InvalidArgumentError("It must be a whole number from 0 to 65535.");
  return Number(text);
}

function parseTolerance(text: string): number {
  try {
    const tolerance = parseNumber(text);
    if (tolerance >= 0 && tolerance < 1) return tolerance;
  } catch (error) {
    throw new InvalidArgumentError(messageOf(error));
  }
  throw new InvalidArgumentError("It must be at least 0 and below 1, such as 1e-8.");
}

const program = new Command("krylov-lab")
  .description("A lab for iterative linear solvers. Without a command, it serves the lab on this computer.")
  .version(version)
  .exitOverride()
  .enablePositionalOptions()
  .allowExcessArguments()
  .option("--port <number>", "the port; 0 picks a free one", parsePort)
  .option(
    "--lan [address]",
    "serve on the local network instead, for phones in the room; it takes an address of this computer, or an adapter's name",
  )
  .option("--no-open", "do not open a browser")
  .action(async (options: { port?: number; open: boolean; lan?: string | true }) => {
    const [unknown] = program.args;
    const names = program.commands.map((each) => each.name());
    if (unknown !== undefined)
      throw new InputError(`There is no command ${quote(unknown)}. ${suggest(unknown, names)}`);
    await serve(options);
  });

interface Printing {
  readonly json?: boolean;
  readonly out?: string;
}

function command(name: string, description: string): Command {
  return program
    .command(name)
    .description(description)
    .allowExcessArguments(false)
    .option("--out <file>", "write the result to a file, in UTF-8, instead of printing it", checkDestination);
}

command("run", "run an experiment")
  .argument("<file>", "the experiment, or - for standard input")
  .option("--json", "print JSON")
  .option("--solution", "include each run's x")
  .option("--costs", "also show set-up time, solve time, fill and memory; brief runs are repeated to time them")
  .option("--field-of-values", "include τ and τ̃ of each run, exact and estimated")
  .option("--curve <measure>", `also record a measure at each step: ${Object.keys(MEASURES).join(", ")}`, collect)
  .action(
    async (
      file: string,
      options: Printing & { costs?: boolean; solution?: boolean; fieldOfValues?: boolean; curve?: string[] },
    ) => {
      const curves = options.curve?.map((name) => parse(keyOf(MEASURES), name, ["--curve"]));
      const { solution, fieldOfValues, costs: isTimed } = options;
      const result = await runFile(file, { solution, fieldOfValues, curves, isTimed });
      deliver([options.json ? asJson(result) : formatResult(result, options.costs)], options.out);
    },
  );

command("solve", "find a method that solves your system")
  .argument("<matrix>", "a square matrix in any format that the lab opens, or - for standard input")
  .argument("[rhs]", "the right-hand side; without it, the one in the matrix's file, or else a random one")
  .option("--tolerance <number>", "of ‖b − Ax‖ / ‖b‖; the default is 1e-6", parseTolerance)
  .option("--json", "print JSON, with the experiment that repeats the runs")
  .option("--solution", "include each run's x")
  .option("--save-x <file>", "write x as Matrix Market, if a run converges", checkDestination)
  .action(solveFiles);

command("sweep", "repeat an experiment over one or two of its numbers, and print CSV")
  .argument("<file>", "the experiment, or - for standard input")
  .requiredOption(
    "--vary <path=from:to[:step]>",
    "such as runs.1.preconditioner.degree=0:40; give it once or twice",
    collect,
  )
  .option("--json", "print JSON")
  .option("--costs", "add flops and seconds with their set-up, fill and memory; brief runs are repeated to time them")
  .option("--price <products>", "what a reduction costs in the column `cost`", parseNumber, DEFAULT_PRICE)
  .action(async (file: string, options: Printing & { vary: string[]; price: number; costs?: boolean }) => {
    const axes = options.vary.map(parseAxis);
    const points = await sweepFile(file, axes, options.costs);
    const vary = axes.map(({ path }) => path);
    deliver(
      [options.json ? asJson({ vary, points }) : formatSweep(vary, points, options.price, options.costs)],
      options.out,
    );
  });

command("export", "print a script that repeats an experiment, or its matrix or right-hand side as Matrix Market")
  .argument("<file>", "the experiment, or - for standard input")
  .requiredOption("--to <target>", Object.keys(TARGETS).join(", "))
  .action(async (file: string, options: Printing & { to: string }) => {
    const { text, notes, needs } = await exportFile(file, parse(keyOf(TARGETS), options.to, ["--to"]));
    deliver(text, options.out);
    for (const note of needs ? [...notes, adviceOn(needs)] : notes) process.stderr.write(`${printable(note)}\n`);
  });

command("mark", "run students' hand-ins against a lesson's goals, and print CSV")
  .argument("<lesson>", "the lesson's file, with its answers, or the id of a lesson of the course")
  .argument("<file...>", "the hand-ins, or folders of them")
  .action(markFiles);

command("list", "list the problems, solvers and preconditioners")
  .option("--json", "print JSON")
  .action((options: Printing) => deliver([options.json ? asJson(catalogue()) : formatCatalogue()], options.out));

// A reader such as `head` may close the pipe early.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") throw error;
});

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof InputError) process.stderr.write(`${printable(error.message)}\n`);
  else if (!(error instanceof CommanderError)) throw error;
  process.exitCode = error instanceof CommanderError && error.exitCode === 0 ? 0 : 2;
}
