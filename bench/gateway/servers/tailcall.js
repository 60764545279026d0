import { existsSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { SetupError } from "../../setup.js";
import { typeDefs } from "../data.js";
import { assertLoopbackOnly, GATEWAY_PORT, HOST, UPSTREAM_URL } from "../network.js";
import { scratchFolder } from "../scratch.js";

// Held at 1.0.0: later builds need a newer glibc than Debian 12 has.
const PACKAGE = "@tailcallhq/core-linux-x64-gnu";
const BINARY = fileURLToPath(new URL(`../../node_modules/${PACKAGE}/bin/tailcall`, import.meta.url));

const JOINS = {
  bulk: `url: "${UPSTREAM_URL}/plain/users", query: [{ key: "id", value: "{{.value.userId}}" }], batchKey: ["id"]`,
  perKey: `url: "${UPSTREAM_URL}/plain/users/{{.value.userId}}"`,
};

function schema({ join, share = false }) {
  const http = (target) => `@http(${target}, dedupe: ${share})`;
  // Without batching, a join makes a call for every post. With it, a flat list would only wait longer.
  const batching = join ? "@upstream(batch: { delay: 1, maxSize: 1000 })" : "";
  return `
    schema @server(hostname: "${HOST}", port: ${GATEWAY_PORT}, workers: 1) ${batching} { query: Query }
    ${typeDefs({ posts: http(`url: "${UPSTREAM_URL}/plain/posts"`), user: http(JOINS[join ?? "perKey"]) })}
  `;
}

export const tailcall = {
  name: "tailcall",
  role: "peer",
  launch(workload) {
    // Tailcall reports usage to its makers by default, so it is both told not to and left with no way out.
    assertLoopbackOnly();
    if (!existsSync(BINARY)) {
      throw new SetupError(`${PACKAGE} is not installed; it needs x64 Linux. Leave tailcall out with --servers.`);
    }
    const folder = scratchFolder({ "schema.graphql": schema(workload) });
    return { command: [BINARY, "start", `${folder}/schema.graphql`], env: { TAILCALL_TRACKER: "false" } };
  },
  note: ({ join, share }) => join && !share && "its batching also merges calls across callers, which is in its favour.",
};
