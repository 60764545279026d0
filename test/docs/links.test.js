import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join, posix } from "node:path";
import { expect, test } from "vitest";
import { ROOT } from "../support/cli.js";

const MANUAL = readdirSync(join(ROOT, "docs"))
  .filter((name) => name.endsWith(".md"))
  .map((name) => `docs/${name}`);

function proseOf(page) {
  return readFileSync(join(ROOT, page), "utf8").replace(/^```.*?^```$/gms, "");
}

/** The relative links and images of a page, each with its path from the root. */
function linksOf(page) {
  const prose = proseOf(page).replace(/`[^`\n]*`/g, "");
  return [...prose.matchAll(/\]\(([^)\s]+)[^)]*\)/g)]
    .map(([, written]) => written)
    .filter((written) => !URL.canParse(written))
    .map((written) => {
      const [file, anchor] = written.split("#");
      return { written, anchor, path: file === "" ? page : posix.join(posix.dirname(page), file) };
    });
}

/** As GitHub makes them from the headings. */
function anchorsOf(page) {
  return [...proseOf(page).matchAll(/^#+ (.+)$/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, "")
      .replaceAll(" ", "-"),
  );
}

function leadsSomewhere({ path, anchor }) {
  return existsSync(join(ROOT, path)) && (anchor === undefined || anchorsOf(path).includes(anchor));
}

test.each(["README.md", ...MANUAL])("every link in %s leads to a file, and to a heading if it names one", (page) => {
  const broken = linksOf(page).filter((link) => !leadsSomewhere(link));
  expect(broken.map(({ written }) => written)).toEqual([]);
});

test("the README links to every page of the manual", () => {
  const linked = linksOf("README.md").map(({ path }) => path);
  expect(MANUAL.filter((page) => !linked.includes(page))).toEqual([]);
});
