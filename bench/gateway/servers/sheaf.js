import { fileURLToPath } from "node:url";
import { typeDefs } from "../data.js";
import { GATEWAY_PORT, HOST, UPSTREAM_URL } from "../network.js";
import { scratchFolder } from "../scratch.js";

const CLI = fileURLToPath(new URL("../../../dist/src/cli/main.js", import.meta.url));

const JOINS = {
  bulk: '@http(path: "/users{?id*}", vars: { id: "{userId}" }, batch: { by: "id" })',
  perKey: '@http(path: "/users/{userId}")',
};

const CODE_JOIN = `
  import { Get, JinFrame, Query } from "sheaf-gateway/request";

  @Get({ upstream: "blog", path: "/users" })
  class Users extends JinFrame {
    @Query() readonly id!: number[];
  }

  export default { resolvers: { Post: { user: (post, _, context) => context.row(Users, "id", post.userId) } } };
`;

function serve(user, { share = false, files = {}, cache = "" } = {}) {
  const schema = `
    extend schema @upstream(name: "blog", url: "${UPSTREAM_URL}", share: ${share})
    ${typeDefs({ posts: `@http(path: "/posts") ${cache}`, user: `${user} ${cache}` })}
  `;
  const project = scratchFolder({ "schema.graphql": schema, ...files });
  return { command: [process.execPath, CLI, "serve", project, "--host", HOST, "--port", String(GATEWAY_PORT)] };
}

export const sheaf = {
  name: "sheaf",
  role: "sheaf",
  launch: ({ join, share }) => serve(JOINS[join ?? "perKey"], { share }),
};

export const sheafCode = {
  name: "sheaf-code",
  role: "sheaf",
  suits: ({ join, share }) => join === "bulk" && !share,
  launch: () => serve("", { files: { "sheaf.config.ts": CODE_JOIN } }),
  note: () => "the join is a code resolver over a request class.",
};

export const sheafCached = {
  name: "sheaf-cached",
  role: "sheaf",
  suits: sheafCode.suits,
  calls: 0,
  launch: () => serve(JOINS.bulk, { cache: "@cache(maxAge: 3600)" }),
  note: () => "both fields have @cache, so it is not comparable with the peers.",
};
