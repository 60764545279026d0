import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { formatNumber, printTable } from "../compare.js";
import { scratchFolder } from "../gateway/scratch.js";

export async function run() {
  const cwd = scratchFolder({ "package.json": "{}" });
  const exec = (command, ...args) => execFileSync(command, args, { cwd, encoding: "utf8" });
  const root = fileURLToPath(new URL("../..", import.meta.url));
  const tarball = exec("npm", "pack", root, "--ignore-scripts", "--silent").trim().split("\n").at(-1);
  exec("npm", "install", `./${tarball}`, "--ignore-scripts", "--prefer-offline", "--silent");
  const megabytes = (...flags) => formatNumber(Number.parseInt(exec("du", "-sk", ...flags, "node_modules"), 10) / 1024);
  printTable("Installed from the tarball, with its dependencies: MB", [
    { files: megabytes("--apparent-size"), "on disk": megabytes() },
  ]);
}
