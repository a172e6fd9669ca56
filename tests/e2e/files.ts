import { column, expect, solved } from "./support.ts";

/** sign · (−1, 4, −1), whose eigenvalues lie between 2 and 6 in size. */
export function tridiagonal(n, sign = 1) {
  const entries = Array.from(
    { length: n },
    (_, i) => `${i + 1} ${i + 1} ${4 * sign}\n${i > 0 ? `${i + 1} ${i} ${-sign}\n` : ""}`,
  );
  return `%%MatrixMarket matrix coordinate real symmetric\n${n} ${n} ${2 * n - 1}\n${entries.join("")}`;
}

export const fileOf = (name, content) => ({ name, mimeType: "application/octet-stream", buffer: Buffer.from(content) });

export async function openFiles(page, ...files) {
  await page.getByRole("button", { name: "Open…" }).click();
  await page.getByRole("dialog").locator("input[type=file]").setInputFiles(files);
}

export async function expectConverged(page, facts) {
  await expect(page.locator(".facts")).toContainText(facts);
  await solved(page);
  await expect(column(page, "Status")).toHaveText(Array(3).fill("✓ Converged"));
}
