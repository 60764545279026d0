import { cpSync, existsSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { launch, ROOT, run } from "../support/cli.js";
import { folder } from "../support/folder.js";

const SLOW = { timeout: 600_000 };
const SHEAF = ["npx", "--no", "sheaf"];

async function succeed(cwd, ...command) {
  const { code, stdout, stderr } = await run([], { command, cwd });
  expect(code, `${command.join(" ")}\n${stdout}${stderr}`).toBe(0);
  return stdout;
}

/** What a clone would hold. Packing builds, and must not touch the dist/ that other tests are running. */
async function copyOfCheckout() {
  const copy = folder();
  const listing = await succeed(ROOT, "git", "ls-files", "-z", "--cached", "--others", "--exclude-standard");
  const files = listing.split("\0").filter((file) => file && existsSync(join(ROOT, file)));
  for (const file of files) cpSync(join(ROOT, file), join(copy, file));
  return copy;
}

async function installAndServe(source) {
  const cwd = folder();
  // Without a prefix, npm would settle in the nearest folder above that has a package.json.
  await succeed(cwd, "npm", "install", "--prefix", cwd, "--prefer-offline", "--no-audit", "--no-fund", source);
  await succeed(cwd, ...SHEAF, "init");
  const starter = await launch(["serve", "--port", "0"], { command: SHEAF, cwd });
  expect(await starter.ask("{ hello }")).toEqual({ data: { hello: "Hello, world!" } });
  const demo = await launch(["demo", "--port", "0"], { command: SHEAF, cwd });
  expect(await demo.ask("{ post(id: 1) { user { name } } }")).toEqual({
    data: { post: { user: { name: "user-01" } } },
  });
}

test("installed from its tarball, Sheaf starts a project and serves it", SLOW, async () => {
  const copy = await copyOfCheckout();
  symlinkSync(join(ROOT, "node_modules"), join(copy, "node_modules"));
  const output = await succeed(copy, "npm", "pack");
  await installAndServe(join(copy, output.trim().split("\n").at(-1)));
});

test("installed from a git URL, Sheaf builds itself, starts a project and serves it", SLOW, async () => {
  const copy = await copyOfCheckout();
  const settings = ["user.name=test", "user.email=test@example.com", "commit.gpgsign=false"];
  await succeed(copy, "git", "init");
  await succeed(copy, "git", "add", ".");
  await succeed(copy, "git", ...settings.flatMap((setting) => ["-c", setting]), "commit", "--message", "Copy");
  await installAndServe(`git+${pathToFileURL(copy)}`);
});
