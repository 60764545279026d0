import { cpSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ROOT, run } from "../support/cli.js";
import { folder } from "../support/folder.js";

const TSC = "--noEmit --strict --skipLibCheck --module nodenext --allowImportingTsExtensions sheaf.config.ts".split(
  " ",
);

test("the typed example generates its types, compiles and answers; a wrong resolver does not compile", async () => {
  const cwd = folder({ "package.json": '{ "type": "module" }' });
  cpSync(join(ROOT, "examples/typed"), cwd, { recursive: true });
  mkdirSync(join(cwd, "node_modules"));
  symlinkSync(ROOT, join(cwd, "node_modules/sheaf-gateway"));
  for (const name of ["graphql", "@graphql-codegen"])
    symlinkSync(join(ROOT, "node_modules", name), join(cwd, "node_modules", name));
  const tool = (name, args) => run(args, { cwd, command: [join(ROOT, "node_modules/.bin", name)] });

  writeFileSync(join(cwd, "client-schema.gql"), (await run(["schema"], { cwd })).stdout);
  expect(await tool("graphql-codegen", [])).toMatchObject({ code: 0 });
  expect(await tool("tsc", TSC)).toMatchObject({ code: 0, stdout: "" });
  const { stdout } = await run(["query", '{ greeting(name: "reader") { text } }'], { cwd });
  expect(JSON.parse(stdout)).toEqual({ data: { greeting: { text: "Hello, reader." } } });

  const config = join(cwd, "sheaf.config.ts");
  writeFileSync(config, readFileSync(config, "utf8").replace("text:", "txet:"));
  expect((await tool("tsc", TSC)).stdout).toContain("sheaf.config.ts(6,");
}, 60_000);
