import { apollo, yoga } from "./servers/data-loader.js";
import { limit } from "./servers/limit.js";
import { mercurius } from "./servers/mercurius.js";
import { sheaf, sheafCached, sheafCode } from "./servers/sheaf.js";
import { tailcall } from "./servers/tailcall.js";

/**
 * A server has a `name`; a `role`, which is "limit", "peer" or "sheaf"; `launch(workload)`, which gives the `command`
 * and `env` that start it; perhaps `calls`, if it makes other than the workload's; and perhaps `note(workload)`, for
 * what a reader of its figures should know.
 */
export const servers = Object.fromEntries(
  [limit, mercurius, yoga, apollo, tailcall, sheaf, sheafCode, sheafCached].map((server) => [server.name, server]),
);
