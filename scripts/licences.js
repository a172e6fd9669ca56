// Writes licences.txt beside a bundle. Vite's own list misses what only a worker imports.
import { readdirSync, readFileSync } from "node:fs";
import { resolve } from "node:path";
import { root } from "./shell.js";

const read = (...path) => readFileSync(resolve(root, ...path), "utf8").trim();

/** The fonts say so themselves. KaTeX's package has the licence of its code alone, and Inter's has this one in full. */
function katexFonts() {
  const [licence] = /SIL OPEN FONT LICENSE Version 1\.1[^]*/.exec(
    read("node_modules/@fontsource-variable/inter/LICENSE"),
  );
  const holders = "Copyright (c) 2009-2010 Design Science, Inc.\nCopyright (c) 2014-2018 Khan Academy";
  return ["The fonts of KaTeX (OFL-1.1)", `${holders}\nThe name of each font is a Reserved Font Name.\n\n${licence}`];
}

function noticeOf(folder) {
  const { name, version, license, author } = JSON.parse(read(folder, "package.json"));
  const textsOf = (pattern) =>
    readdirSync(folder)
      .filter((file) => pattern.test(file))
      .map((file) => read(folder, file))
      .join("\n\n");
  const text =
    textsOf(/^(licen[cs]e|copying|notice)/i) ||
    /^#+ Licen[cs]e\s+([^]+)/im.exec(textsOf(/^readme/i))?.[1] ||
    `By ${author?.name ?? author ?? "its authors"}. Its package has no text of its licence.`;
  return [`${name} ${version}${license ? ` (${license})` : ""}`, text];
}

/** Two plugins: `collect` for the builds of workers, and `write` for the main one. */
export function licences() {
  const folders = new Set();
  function collect(bundle) {
    for (const file of Object.values(bundle)) {
      for (const path of file.moduleIds ?? file.originalFileNames) {
        const [folder] = /^[^\0]*node_modules\/(@[^/]+\/)?[^/]+/.exec(path) ?? [];
        if (folder) folders.add(resolve(root, folder));
      }
    }
  }
  function write(_, bundle) {
    collect(bundle);
    const notices = [
      ["Krylov Lab (MIT)", read("LICENSE")],
      ["fdlibm", read("src/numerics/elementary/LICENSE")],
      ...[...folders].map(noticeOf).sort(([one], [other]) => one.localeCompare(other, "en")),
      ...(Object.keys(bundle).some((name) => name.includes("KaTeX_")) ? [katexFonts()] : []),
    ];
    const source = notices.map(([title, text]) => `${title}\n${"=".repeat(title.length)}\n\n${text}\n`).join("\n\n");
    this.emitFile({ type: "asset", fileName: "licences.txt", source });
  }
  return {
    collect: { name: "collect-licences", generateBundle: (_, bundle) => collect(bundle) },
    write: { name: "write-licences", generateBundle: write },
  };
}
