import { cpSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ROOT, run } from "../support/cli.js";
import { folder } from "../support/folder.js";
import { startService } from "../support/service.js";

function installExample() {
  const dir = folder();
  cpSync(join(ROOT, "examples/typed"), dir, { recursive: true });
  mkdirSync(join(dir, "node_modules"));
  symlinkSync(ROOT, join(dir, "node_modules/sheaf-gateway"));
  for (const name of ["graphql", "@graphql-codegen", "@types"]) {
    symlinkSync(join(ROOT, "node_modules", name), join(dir, "node_modules", name));
  }
  return dir;
}

test("generated types accept the example's resolver, which runs, and refuse a wrong one", async () => {
  const cwd = installExample();
  const tool = (name) => run([], { cwd, command: [join(ROOT, "node_modules/.bin", name)] });
  writeFileSync(join(cwd, "client-schema.gql"), (await run(["schema"], { cwd })).stdout);
  expect(await tool("graphql-codegen")).toMatchObject({ code: 0 });
  expect(await tool("tsc")).toMatchObject({ code: 0, stdout: "" });

  const service = await startService({ "GET /posts/1": { id: 1, title: "one two three four" } });
  const { stdout } = await run(["query", "{ post(id: 1) { teaser } }"], { cwd, env: { BLOG_URL: service.url } });
  expect(JSON.parse(stdout)).toEqual({ data: { post: { teaser: "one two three" } } });

  const config = join(cwd, "sheaf.config.ts");
  writeFileSync(config, readFileSync(config, "utf8").replace('.join(" ")', ".length"));
  expect((await tool("tsc")).stdout).toMatch(/^sheaf\.config\.ts.*TS2322[\s\S]*'number' is not assignable/);
}, 60_000);
