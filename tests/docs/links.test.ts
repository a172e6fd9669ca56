import { readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";
import MarkdownIt from "markdown-it";
import { expect, test } from "vitest";

const PAGES = ["README.md", ...readdirSync("docs").flatMap((name) => (name.endsWith(".md") ? [`docs/${name}`] : []))];
const markdown = new MarkdownIt({ html: true });
const textOf = (path) => readFileSync(path, "utf8");

/** The anchors that GitHub gives the headings. */
function anchorsOf(text) {
  const tokens = markdown.parse(text, {});
  const slugs = tokens
    .filter((_, i) => tokens[i - 1]?.type === "heading_open")
    .map(({ children }) => children.map(({ content }) => content).join(""))
    .map((title) =>
      title
        .toLowerCase()
        .replace(/[^\p{L}\p{N} _-]/gu, "")
        .replaceAll(" ", "-"),
    );
  return slugs.map((slug, i) => {
    const repeats = slugs.slice(0, i).filter((each) => each === slug).length;
    return repeats > 0 ? `${slug}-${repeats}` : slug;
  });
}

/** The links and pictures of a page that lead into the project. */
function targetsOf(page, text) {
  const links = [...markdown.render(text).matchAll(/<(?:a|img) [^>]*?(?:href|src)="([^"]*)"/g)].map(([, link]) => link);
  return links
    .filter((link) => !/^[a-z]+:/.test(link))
    .map((link) => {
      const [path, anchor] = link.split("#").map(decodeURIComponent);
      return { link, anchor, path: path ? posix.join(posix.dirname(page), path) : page };
    });
}

/** To the letter, as on a server, even where the disk ignores case. */
function exists(path) {
  const folder = posix.dirname(path);
  return path === "." || (exists(folder) && readdirSync(folder).includes(posix.basename(path)));
}

function brokenLinks(page, text = textOf(page)) {
  return targetsOf(page, text)
    .filter(({ path, anchor }) => !exists(path) || (anchor && !anchorsOf(textOf(path)).includes(anchor)))
    .map(({ link }) => link);
}

test("the check finds a missing page, anchor and picture", () => {
  const text = "[a](code.md#scripts) [b](Code.md) [c](code.md#script) ![d](none.png) `[e](none.md)` [f](../README.md)";
  expect(brokenLinks("docs/using.md", text)).toEqual(["Code.md", "code.md#script", "none.png"]);
});

test.each(PAGES)("the links, anchors and pictures of %s lead somewhere", (page) => {
  expect(brokenLinks(page)).toEqual([]);
});

test("the README leads to each page of the manual", () => {
  const linked = targetsOf("README.md", textOf("README.md")).map(({ path }) => path);
  expect(linked).toEqual(expect.arrayContaining(PAGES.slice(1)));
});
