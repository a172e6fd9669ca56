export type Cell = string | number | undefined;

/** The names of the columns, and then the rows. */
export type Table = readonly (readonly Cell[])[];

/** Text that a spreadsheet would take for a formula gets a leading apostrophe, so that it stays text. */
function formatCell(cell: Cell): string {
  if (typeof cell !== "string") return Number.isFinite(cell) ? String(cell) : "";
  const text = /^(\s*[=+\-@＝＋－＠]|[\t\r\n])/.test(cell) ? `'${cell}` : cell;
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export function formatCsv(rows: Table): string {
  return rows.map((row) => `${row.map(formatCell).join(",")}\n`).join("");
}
