import { mkdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { ROOT, run } from "../../support/cli.js";
import { folder } from "../../support/folder.js";
import { startService } from "../../support/service.js";

const TSC = [join(ROOT, "node_modules/.bin/tsc")];
const TSX = [process.execPath, "--import", join(ROOT, "node_modules/tsx/dist/loader.mjs")];

const MODES = [
  { mode: "standard", options: {}, field: (name) => `readonly ${name}!` },
  {
    mode: "experimental",
    options: { experimentalDecorators: true, emitDecoratorMetadata: true },
    field: (name) => `declare public readonly ${name}`,
  },
];

const classesWith = (field) => `
  import { Get, Header, JinFrame, Param, Query, Retry, Timeout } from "sheaf-gateway/request";

  @Timeout(5000)
  @Retry({ max: 1, interval: 1 })
  @Get({ host: process.env.HOST_URL, path: "/shelves/{shelf}" })
  export class Books extends JinFrame<{ title: string }, { reason: string }> {
    @Param() ${field("shelf")}: string;
    @Query("tag") ${field("tags")}: string[];
    @Query() readonly limit?: number = 10;
    describe(): string { return this.shelf; }
  }

  export class Translated extends Books {
    @Header("accept-language") ${field("language")}: string;
  }`;

const RIGHT = `
  import { Books, Translated } from "./classes.mjs";
  await Translated.of({ shelf: "a", tags: ["x", "y"], language: "fr" })._execute();
  await Books.builder().set("shelf", "b").set("tags", []).set("limit", 1).build()._execute();
  const books = Books.of((builder) => builder.set("shelf", "c").set("tags", ["z"]));
  const reply = await books._execute();
  const own = await books._execute<Books, { title: "Emma" }, null>();
  console.log(reply.ok ? reply.data.title : reply.data.reason, own.ok && (own.data.title satisfies "Emma"));`;

const WRONG = [
  'Books.builder().set("shelf", "a").build();',
  'Books.of((builder) => builder.set("shelf", "a"));',
  'Books.of({ shelf: "a" });',
  "Books.of();",
  'Books.of({ shelf: "a", tags: [1] });',
  'Books.builder().set("limit", "ten");',
  'Books.of({ shelf: "a", tags: [], limt: 1 });',
  '(await Books.of({ shelf: "a", tags: [] })._execute()).data.title;',
];

describe.each(MODES)("with $mode decorators", ({ options, field }) => {
  function project(main) {
    const base = { target: "es2023", module: "nodenext", types: ["node"], strict: true, skipLibCheck: true };
    const dir = folder({
      "tsconfig.json": JSON.stringify({ compilerOptions: { ...base, declaration: true, outDir: "out", ...options } }),
      "classes.mts": classesWith(field),
      "main.mts": main,
    });
    mkdirSync(join(dir, "node_modules"));
    symlinkSync(ROOT, join(dir, "node_modules/sheaf-gateway"));
    symlinkSync(join(ROOT, "node_modules/@types"), join(dir, "node_modules/@types"));
    return dir;
  }

  test("classes compile, and send the same calls from tsc's output and under tsx", async () => {
    const cwd = project(RIGHT);
    expect(await run([], { command: TSC, cwd })).toEqual({ code: 0, stdout: "", stderr: "" });
    for (const command of [
      [process.execPath, "out/main.mjs"],
      [...TSX, "main.mts"],
    ]) {
      const { url, calls } = await startService({ "*": { title: "Emma" } });
      expect(await run([], { command, cwd, env: { HOST_URL: url } })).toEqual({
        code: 0,
        stdout: "Emma Emma\n",
        stderr: "",
      });
      expect(calls.map(({ line, headers }) => [line, headers["accept-language"]])).toEqual([
        ["GET /shelves/a?tag=x&tag=y&limit=10", "fr"],
        ["GET /shelves/b?limit=1", undefined],
        ["GET /shelves/c?tag=z&limit=10", undefined],
        ["GET /shelves/c?tag=z&limit=10", undefined],
      ]);
    }
  }, 60_000);

  test("a missing field, a wrong type and data read before ok each fail to compile", async () => {
    const lines = ['import { Books } from "./classes.mjs";', ...WRONG];
    const { stdout } = await run(["--noEmit"], { command: TSC, cwd: project(lines.join("\n")) });
    expect([...stdout.matchAll(/^main\.mts\((\d+),/gm)].map(([, line]) => lines[line - 1])).toEqual(WRONG);
  }, 60_000);
});
