import { randomUUID } from "node:crypto";
import { existsSync } from "node:fs";
import { register } from "node:module";
import { join } from "node:path";
import { packageRoot } from "../package-root.ts";
import { SCOPE_PREFIX } from "./scope.ts";

// Node runs hooks on a thread of their own, which reads only compiled files.
const HOOKS = new URL("dist/src/project/typescript/", packageRoot);

/** Imports a TypeScript file afresh, under the tsconfig.json in `dir`. The rest of the process is left as it was. */
export async function importTypeScript(url: string, dir: string): Promise<{ default?: unknown }> {
  const [esm, cjs] = await Promise.all([import("tsx/esm/api"), import("tsx/cjs/api")]);
  const namespace = SCOPE_PREFIX + randomUUID();
  const tsconfig = join(dir, "tsconfig.json");
  cjs.register({ namespace });
  // Each hook wraps those registered before it: tsx hears from the first, and is overruled by the last.
  register("./format-hook.js", HOOKS);
  const loader = esm.register({ namespace, tsconfig: existsSync(tsconfig) && tsconfig });
  register("./package-hook.js", HOOKS);
  return loader.import(url, `${url}?${namespace}`);
}
