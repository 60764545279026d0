import { createRequire } from "node:module";
import type { Pool } from "undici";

/** More connections gave no more throughput, and a worse p99. */
const CONNECTIONS = 32;

/** The coarse timer that undici connects under must not fire before a call's own. */
const CONNECT_GRACE = 10_000;

/** Opens a bounded pool of keep-alive connections. */
export function createPool(origin: string, timeout: number): Pool {
  // undici's index also loads fetch, WebSocket and mocks, takes three times as long, and sets the global dispatcher.
  const UndiciPool: typeof Pool = createRequire(import.meta.url)("undici/lib/dispatcher/pool.js");
  return new UndiciPool(origin, {
    connections: CONNECTIONS,
    connectTimeout: timeout + CONNECT_GRACE,
    // One deadline over the whole attempt replaces these.
    headersTimeout: 0,
    bodyTimeout: 0,
  });
}
