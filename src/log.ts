import { createRequire } from "node:module";
import type { Logger } from "pino";

let logger: Logger | undefined;

/** The process's log, on standard error. pino is loaded by the first entry. */
export function log(): Logger {
  if (logger === undefined) {
    const pino: typeof import("pino") = createRequire(import.meta.url)("pino");
    logger = pino({ level: process.env.LOG_LEVEL ?? "info" }, process.stderr);
  }
  return logger;
}
