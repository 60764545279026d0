// Mercurius tuned for speed: graphql-jit from the first request on, and its own loaders.
import Fastify from "fastify";
import mercurius from "mercurius";
import { typeDefs } from "../data.js";
import { GATEWAY_PORT, HOST } from "../network.js";
import { fetchAuthors, getJson, shareInFlight } from "./client.js";

const { join, share } = JSON.parse(process.argv[2]);
const get = share ? shareInFlight(getJson) : getJson;

async function loadUsers(queries) {
  const posts = queries.map((query) => query.obj);
  const authors = await fetchAuthors(posts, join, get);
  const byId = new Map(authors.map((user) => [user.id, user]));
  return posts.map((post) => byId.get(post.userId));
}

const app = Fastify();
app.register(mercurius, {
  schema: typeDefs(),
  jit: 1,
  resolvers: { Query: { posts: () => get("/posts") } },
  // The loader's cache would serialize every post to make its key.
  loaders: { Post: { user: { loader: loadUsers, opts: { cache: false } } } },
});
await app.listen({ host: HOST, port: GATEWAY_PORT });
