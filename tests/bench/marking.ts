// A class of 100 hand-ins for the lesson "Write conjugate gradients", on the command line and on the page.
import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { courseLesson } from "../../src/lessons/course.ts";
import { formatHandIn, handInOf } from "../../src/lessons/homework/hand-in.ts";
import { ANSWERS } from "../lessons/homework/answers.ts";
import { withLabs } from "./chromium.ts";
import { printTable } from "./table.ts";

const [ID, STUDENTS, WRONG] = ["write-cg", 100, 20];
const ENDLESS = "r = b - A*x;\nwhile norm(r) > 0\n  q = A*r;\nend";

/** No two texts are the same, so none is found solved. Returns the files. */
function writeClass(folder: string, endless: number): string[] {
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  return Array.from({ length: STUDENTS }, (_, student) => {
    // Spread evenly over the class.
    const rank = (37 * student) % STUDENTS;
    function progressAt(index: number) {
      if (index === 0) return { answer: student % 3 };
      const { right, wrong } = ANSWERS[`${ID} ${index + 1}`];
      const code =
        rank < endless ? ENDLESS : rank < endless + WRONG ? wrong[rank % wrong.length][0] : right[rank % right.length];
      return { work: { "runs.1.solver.code": `student = ${student};\n${code}` } };
    }
    const file = join(folder, `${String(student).padStart(2, "0")}.hand-in.json`);
    writeFileSync(file, formatHandIn(handInOf(courseLesson(ID), `Student ${student}`, progressAt)));
    return file;
  });
}

async function timed(endless: number, mark: () => string | Promise<string>): Promise<string> {
  const start = performance.now();
  const solved = (await mark()).match(/,solved,solved,/g)?.length;
  if (solved !== STUDENTS - WRONG - endless) throw new Error(`${solved} students have solved both challenges.`);
  return ((performance.now() - start) / 1000).toFixed(0);
}

export async function marking(): Promise<void> {
  execFileSync(process.execPath, ["scripts/build.js"]);
  const rows: Record<string, string | number>[] = [];
  await withLabs(undefined, async ([{ home, newPage }]) => {
    for (const endless of [0, 10, 30]) {
      const files = writeClass("build/class", endless);
      const command = await timed(endless, () =>
        execFileSync(process.execPath, ["dist/cli/main.js", "mark", ID, ...files], { encoding: "utf8", stdio: "pipe" }),
      );
      const page = await newPage();
      await page.goto(`${home}#marks`);
      const onPage = await timed(endless, async () => {
        await page.getByLabel("Hand-ins").setInputFiles(files);
        await page.getByText(`Marked ${STUDENTS} files.`).waitFor({ timeout: 900_000 });
        const saved = page.waitForEvent("download");
        await page.getByRole("button", { name: "Download CSV" }).click();
        return readFileSync(await (await saved).path(), "utf8");
      });
      rows.push({ "Endless hand-ins": endless, "Command, s": command, "Page, s": onPage, "Target, s": 300 });
    }
  });
  printTable(`Marking ${STUDENTS} different hand-ins, with two challenges on three problems each`, rows);
}
