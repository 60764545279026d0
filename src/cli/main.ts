#!/usr/bin/env node
import { readFileSync } from "node:fs";
import { Command } from "commander";
import { packageRoot } from "../project/package-root.ts";
import { addBuild } from "./build.ts";
import { addCheck } from "./check.ts";
import { addDemo } from "./demo.ts";
import { addDev } from "./dev.ts";
import { exitAfter } from "./exit.ts";
import { addExplain } from "./explain.ts";
import { addImport } from "./import.ts";
import { addInit } from "./init.ts";
import { addQuery } from "./query.ts";
import { addSchema } from "./schema.ts";
import { addSecrets } from "./secrets.ts";
import { addServe } from "./serve.ts";

const { description, version } = JSON.parse(readFileSync(new URL("package.json", packageRoot), "utf8"));
const program = new Command("sheaf").description(description).version(version).exitOverride();

// Each command imports what it needs when it runs, so that none pays for another.
const commands = [
  addInit,
  addImport,
  addDev,
  addServe,
  addDemo,
  addQuery,
  addSchema,
  addCheck,
  addExplain,
  addBuild,
  addSecrets,
];
for (const addCommand of commands) addCommand(program);

// A reader that has seen enough, as `head` does, is no failure.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") throw error;
});

await exitAfter(program.parseAsync());
