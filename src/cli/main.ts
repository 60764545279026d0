#!/usr/bin/env node
import { readFileSync } from "node:fs";
import { Command, CommanderError, InvalidArgumentError } from "commander";
import { packageRoot } from "../project/package-root.ts";
import { addDemo } from "./demo.ts";
import { addInit } from "./init.ts";
import { addQuery } from "./query.ts";
import { addSchema } from "./schema.ts";
import { addServe } from "./serve.ts";

const FAILURE = 1;
const WRONG_USAGE = 2;

const { description, version } = JSON.parse(readFileSync(new URL("package.json", packageRoot), "utf8"));
const program = new Command("sheaf").description(description).version(version).exitOverride();

// Each command imports what it needs when it runs, so that none pays for another.
for (const addCommand of [addServe, addDemo, addInit, addQuery, addSchema]) addCommand(program);

/** Says what went wrong, and returns the exit code. Only a fault in Sheaf itself gets a stack trace. */
async function report(error: unknown): Promise<number> {
  if (error instanceof InvalidArgumentError) {
    console.error(`error: ${error.message}`);
    return WRONG_USAGE;
  }
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : WRONG_USAGE;
  const { ProjectError } = await import("../project/mistake.ts");
  console.error(error instanceof ProjectError ? error.message : error);
  return FAILURE;
}

// A reader that has seen enough, as `head` does, is no failure.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") throw error;
});

try {
  await program.parseAsync();
} catch (error) {
  process.exitCode = await report(error);
}

// A config may have left a timer or a socket open, which would keep a finished command alive.
await Promise.all([process.stdout, process.stderr].map((stream) => new Promise((done) => stream.write("", done))));
process.exit();
