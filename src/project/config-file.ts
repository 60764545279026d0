import { randomUUID } from "node:crypto";
import { existsSync } from "node:fs";
import { register } from "node:module";
import { join, relative } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { Source } from "graphql";
import { type Config, checkConfig } from "./config.ts";
import { type Mistake, ProjectError } from "./mistake.ts";
import { packageRoot } from "./package-root.ts";
import { readText } from "./text.ts";

const CONFIG_FILES = ["sheaf.config.ts", "sheaf.config.mjs", "sheaf.config.js"];

/** Runs and checks the config in `dir`, which is a real path. Throws a ProjectError when it cannot be run. */
export async function readConfig(dir: string): Promise<{ config: Config; mistakes: Mistake[] }> {
  const [file, rival] = CONFIG_FILES.filter((name) => existsSync(join(dir, name)));
  if (!file) return { config: {}, mistakes: [] };
  if (rival) {
    const message = `The project has two configs, ${file} and ${rival}.`;
    throw new ProjectError([{ message, hint: "Keep one.", place: { file: rival } }]);
  }
  const source = new Source(await readText(join(dir, file), file), file);
  const url = pathToFileURL(join(dir, file)).href;
  const exported = await (file.endsWith(".ts") ? importTypeScript(url, dir) : import(url)).catch((error: unknown) => {
    throw new ProjectError([mistakeFromThrown(error, dir, file)]);
  });
  if (exported.default !== undefined) return checkConfig(exported.default, source);
  const hint = "Write export default { … }.";
  throw new ProjectError([{ message: "The config has no default export.", hint, place: { file } }]);
}

async function importTypeScript(url: string, dir: string): Promise<{ default?: unknown }> {
  const [esm, cjs] = await Promise.all([import("tsx/esm/api"), import("tsx/cjs/api")]);
  // A namespace keeps tsx away from the rest of the process. config-hooks.ts knows the config's files by it.
  const namespace = `sheaf-config-${randomUUID()}`;
  const tsconfig = join(dir, "tsconfig.json");
  cjs.register({ namespace });
  const loader = esm.register({ namespace, tsconfig: existsSync(tsconfig) && tsconfig });
  register(new URL("dist/src/project/config-hooks.js", packageRoot));
  return loader.import(url, import.meta.url);
}

/** Where esbuild says that the syntax broke, and a frame of a stack trace. */
const SYNTAX_ERROR = /^(?<path>.+):(?<line>\d+):(?<column>\d+): ERROR: (?<reason>.*)$/m;
const STACK_FRAME = /^\s+at (?:async )?(?:.*? \()?(?<path>.+?)(?:\?.*)?:(?<line>\d+):(?<column>\d+)\)?$/gm;

function mistakeFromThrown(error: unknown, dir: string, file: string): Mistake {
  const { message, stack = "" } = error instanceof Error ? error : { message: String(error) };
  const syntax = SYNTAX_ERROR.exec(message)?.groups;
  const reason = syntax?.reason ?? message.replace(/\?tsx-namespace=[\w-]+/g, "");
  const mistake = { message: `The config failed to load: ${reason}`, place: { file } };
  for (const spot of syntax ? [syntax] : Array.from(stack.matchAll(STACK_FRAME), (frame) => frame.groups)) {
    const path = spot?.path?.startsWith("file:") ? fileURLToPath(spot.path) : spot?.path;
    if (!spot || !path?.startsWith(dir) || relative(dir, path).includes("node_modules")) continue;
    // esbuild counts columns from 0.
    const column = Number(spot.column) + (syntax ? 1 : 0);
    return { ...mistake, place: { file: relative(dir, path), line: Number(spot.line), column } };
  }
  return mistake;
}
