import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";

const pathTo = (relative) => fileURLToPath(new URL(relative, import.meta.url));
const FLAGS =
  "--ignoreConfig --noEmit --strict --skipLibCheck --allowImportingTsExtensions --module nodenext --types node";

test("the compiler infers a chain's result, and refuses a wrong query, body or option", { timeout: 60_000 }, () => {
  const tsc = pathTo("../../../node_modules/typescript/bin/tsc");
  const { status, stdout } = spawnSync(process.execPath, [tsc, ...FLAGS.split(" "), pathTo("types.ts")]);
  expect({ status, stdout: String(stdout) }).toEqual({ status: 0, stdout: "" });
});
