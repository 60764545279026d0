// The limit for a gateway on Node: a server that knows its one query in advance, parses no GraphQL and checks no types.
import { createServer } from "node:http";
import { GATEWAY_PORT, HOST } from "../network.js";
import { fetchUsers, getJson, shareInFlight, traits } from "./client.js";

const { join, share } = traits;

async function writeTitles() {
  const posts = await getJson("/posts");
  return Buffer.from(JSON.stringify({ data: { posts: posts.map(({ title }) => ({ title })) } }));
}

async function writePostsWithUsers() {
  const posts = await getJson("/posts");
  const userJson = new Map();
  for (const { id, name, email } of await fetchUsers(
    posts.map((post) => post.userId),
    getJson,
  )) {
    userJson.set(id, JSON.stringify({ id, name, email }));
  }
  const postJson = posts.map(
    ({ id, userId, title }) =>
      `{"id":${id},"userId":${userId},"title":${JSON.stringify(title)},"user":${userJson.get(userId)}}`,
  );
  return Buffer.from(`{"data":{"posts":[${postJson.join(",")}]}}`);
}

const write = join ? writePostsWithUsers : writeTitles;
const answer = share ? shareInFlight(write) : write;

function serve(request, response) {
  let text = "";
  request.on("data", (chunk) => {
    text += chunk;
  });
  request.on("end", async () => {
    const body = await answer(JSON.parse(text).query);
    response.writeHead(200, { "content-type": "application/json", "content-length": body.length });
    response.end(body);
  });
}

createServer(serve).listen(GATEWAY_PORT, HOST);
