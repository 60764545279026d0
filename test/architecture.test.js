import { readdirSync, readFileSync } from "node:fs";
import { join, posix, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { parse } from "@babel/parser";
import { expect, test } from "vitest";

const ROOT = fileURLToPath(new URL("..", import.meta.url));

/** From the top down. A part may import only what comes after it, in its own layer or a lower one. */
const LAYERS = {
  commands: ["cli", "dev", "build", "secrets", "openapi"],
  gateway: ["index.ts", "gateway.ts", "report", "server", "executor"],
  schema: ["directives", "builtins", "generated.ts"],
  calls: ["calls", "cache", "observe", "request"],
  project: ["project"],
  libraries: ["validate", "rank", "subtitles", "json", "bounded-cache.ts", "loaders"],
};
const PARTS = Object.values(LAYERS).flat();

/** All that a library may load from outside. None of it is GraphQL or does I/O. */
const PURE = [
  "zod",
  "entities/decode",
  "tmp-cache",
  "@babel/parser",
  "node:crypto",
  "node:module",
  "node:path",
  "node:vm",
];

const sources = ["src", "loaders"]
  .flatMap((folder) => readdirSync(join(ROOT, folder), { recursive: true }).map((name) => join(folder, name)))
  .filter((file) => /\.tsx?$/.test(file))
  .map((file) => ({ file: file.replaceAll(sep, "/"), text: readFileSync(join(ROOT, file), "utf8") }));

test("every part of the source has a place in the layers", () => {
  expect([...new Set(sources.map(({ file }) => partOf(file)))].sort()).toEqual(PARTS.toSorted());
});

test("imports point down, and libraries load neither GraphQL nor I/O", { timeout: 30_000 }, () => {
  expect(sources.flatMap(breachesIn)).toEqual([]);
});

test.each([
  ["src/calls/a.ts", 'import { b } from "../server/b.ts";', "src/server/b.ts"],
  ["src/calls/a.ts", 'import "../gateway.ts";', "src/gateway.ts"],
  ["src/cache/a.ts", 'export * from "../calls/b.ts";', "src/calls/b.ts"],
  ["src/project/a.ts", 'const load = () => import("../build/b.ts");', "src/build/b.ts"],
  ["loaders/a.ts", 'import type { B } from "../src/json/b.ts";', "src/json/b.ts"],
  ["src/json/a.ts", 'import { parse } from "graphql";', "graphql"],
  ["src/rank/a.ts", 'const fs = createRequire(import.meta.url)("node:fs");', "node:fs"],
])("%s is caught with %s", (file, text, target) => {
  expect(breachesIn({ file, text })).toEqual([`${file} imports ${target}`]);
});

function breachesIn({ file, text }) {
  const plugins = file.endsWith(".tsx") ? ["typescript", "jsx"] : ["typescript"];
  return [...importsIn(parse(text, { sourceType: "module", plugins, createImportExpressions: true }).program)]
    .map(({ name, typeOnly }) => ({ typeOnly, target: name.startsWith(".") ? posix.join(file, "..", name) : name }))
    .filter((found) => !mayImport(partOf(file), found))
    .map(({ target }) => `${file} imports ${target}`);
}

function mayImport(part, { target, typeOnly }) {
  if (part === "loaders" && target.startsWith("src/")) return false;
  if (typeOnly) return true;
  if (/^(src|loaders)\//.test(target)) return PARTS.indexOf(partOf(target)) >= PARTS.indexOf(part);
  return !LAYERS.libraries.includes(part) || PURE.includes(target);
}

function* importsIn(node) {
  const name = (isRequire(node) ? node.arguments[0] : node.source)?.value;
  if (typeof name === "string") yield { name, typeOnly: (node.importKind ?? node.exportKind) === "type" };
  for (const child of Object.values(node).flat()) if (child?.type) yield* importsIn(child);
}

function isRequire({ type, callee }) {
  return type === "CallExpression" && (callee.name === "require" || callee.callee?.name === "createRequire");
}

function partOf(file) {
  return file.replace(/^src\//, "").split("/")[0];
}
