// Mercurius tuned for speed: graphql-jit from the first request on, and its own loaders.
import Fastify from "fastify";
import mercurius from "mercurius";
import { moreTypeDefs, typeDefs } from "../data.js";
import { GATEWAY_PORT, HOST } from "../network.js";
import { get, traits, usersFor } from "./client.js";

async function todosFor(ids) {
  const byUser = new Map(ids.map((id) => [id, []]));
  for (const todo of await get(`/todos?userId=${[...byUser.keys()].join("&userId=")}`))
    byUser.get(todo.userId).push(todo);
  return ids.map((id) => byUser.get(id));
}

// A loader's cache would serialize every parent to make its key.
const byKey = (key, load) => ({
  loader: (queries) => load(queries.map(({ obj }) => obj[key])),
  opts: { cache: false },
});

const app = Fastify();
if (traits.jwtSecret) {
  app.register(import("@fastify/jwt"), { secret: traits.jwtSecret, verify: { cache: true } });
  app.addHook("onRequest", (request) => request.jwtVerify());
}
app.register(mercurius, {
  schema: typeDefs() + moreTypeDefs(),
  jit: 1,
  resolvers: {
    Query: {
      posts: () => get("/posts"),
      page: (_, { number }) => get(`/posts?number=${number}`),
      feed: () => get("/feed"),
    },
    Item: { resolveType: ({ kind }) => (kind === "post" ? "Post" : "Photo") },
  },
  loaders: { Post: { user: byKey("userId", usersFor) }, User: { todos: byKey("id", todosFor) } },
});
await app.listen({ host: HOST, port: GATEWAY_PORT });
