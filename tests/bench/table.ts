/** Prints rows as a Markdown table, headed by their keys. */
export function printTable(title: string, rows: readonly Record<string, string | number>[]): void {
  const heads = Object.keys(rows[0]);
  const cells = [heads, ...rows.map((row) => heads.map((head) => String(row[head])))];
  const widths = heads.map((_, j) => Math.max(...cells.map((line) => line[j].length)));
  const rule = widths.map((width) => "-".repeat(width));
  const lines = cells.toSpliced(1, 0, rule).map((line) => line.map((cell, j) => cell.padEnd(widths[j])).join(" | "));
  console.log(`\n${title}\n\n${lines.map((line) => `| ${line} |`).join("\n")}`);
}

/** "256²" or "100³". */
export function gridName(grid: readonly number[]): string {
  return `${grid[0]}${grid.length === 2 ? "²" : "³"}`;
}
