import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { networkInterfaces } from "node:os";
import { SetupError } from "../setup.js";

// Fixed ports are safe, because the namespace is the benchmark's own.
export const HOST = "127.0.0.1";
export const GATEWAY_PORT = 8000;
export const GATEWAY_URL = `http://${HOST}:${GATEWAY_PORT}/graphql`;
export const UPSTREAM_PORT = 3000;
export const UPSTREAM_URL = `http://${HOST}:${UPSTREAM_PORT}`;

/** Runs a command in a new network namespace that has loopback alone, and tells whether it succeeded. */
export async function runIsolated(command) {
  const asRoot = process.getuid() === 0 ? [] : ["--map-root-user"];
  const isolate = [...asRoot, "--net", "sh", "-c", 'ip link set lo up && exec "$@"', "sh"];
  const trial = spawnSync("unshare", [...isolate, "true"], { encoding: "utf8" });
  if (trial.status !== 0) {
    throw new SetupError(
      `This benchmark needs a network namespace, and could not make one: ${trial.stderr.trim()}\n` +
        "  Run it as root, or allow unprivileged user namespaces.",
    );
  }
  const child = spawn("unshare", [...isolate, ...command], { stdio: "inherit" });
  const [code] = await once(child, "exit");
  return code === 0;
}

export function assertLoopbackOnly() {
  const names = Object.keys(networkInterfaces()).join(", ");
  if (names === "lo") return;
  throw new SetupError(`Expected loopback alone, but found ${names || "no interface"}. Use \`npm run bench gateway\`.`);
}
