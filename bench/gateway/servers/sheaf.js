import { fileURLToPath } from "node:url";
import { typeDefs } from "../data.js";
import { GATEWAY_PORT, HOST, UPSTREAM_URL } from "../network.js";
import { scratchFolder } from "../scratch.js";

const CLI = fileURLToPath(new URL("../../../dist/src/cli/main.js", import.meta.url));

const JOINS = {
  bulk: '@http(path: "/users{?id*}", vars: { id: "{userId}" }, batch: { by: "id" })',
  perKey: '@http(path: "/users/{userId}")',
};

function schema({ join }) {
  return `
    extend schema @upstream(name: "blog", url: "${UPSTREAM_URL}")
    ${typeDefs({ posts: '@http(path: "/posts")', user: JOINS[join ?? "perKey"] })}
  `;
}

export const sheaf = {
  name: "sheaf",
  role: "sheaf",
  launch(workload) {
    const project = scratchFolder({ "schema.graphql": schema(workload) });
    return { command: [process.execPath, CLI, "serve", project, "--host", HOST, "--port", String(GATEWAY_PORT)] };
  },
  note: ({ share }) => share && "runs without sharing calls between callers.",
};
