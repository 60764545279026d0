import { once } from "node:events";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { ApolloClient, gql, HttpLink, InMemoryCache } from "@apollo/client";
import { Client, fetchExchange } from "@urql/core";
import { GraphQLClient } from "graphql-request";
import jsonServer from "json-server";
import { expect, onTestFinished, test } from "vitest";
import { launch, ROOT } from "../support/cli.js";
import { folder } from "../support/folder.js";

const DATABASE = {
  users: [1, 2, 3].map((id) => ({ id, name: `user-${id}` })),
  posts: [1, 2, 3].map((id) => ({ id, userId: id, title: `post-${id}` })),
  comments: [
    { id: 1, postId: 3, userId: 1 },
    { id: 2, postId: 1, userId: 2 },
    { id: 3, postId: 1, userId: 1 },
  ],
};

/** The example blog's schema, over a json-server that keeps its rows in a file. */
async function startBlog() {
  const file = join(folder({ "db.json": JSON.stringify(DATABASE) }), "db.json");
  const calls = [];
  const record = (request, _response, next) => {
    calls.push(`${request.method} ${request.url}`);
    next();
  };
  const app = jsonServer.create().use(record, jsonServer.defaults({ logger: false }), jsonServer.router(file));
  // json-server prints a stack trace for each refusal, except in this mode.
  const server = app.set("env", "test").listen(0, "127.0.0.1");
  await once(server, "listening");
  onTestFinished(() => void server.close());
  const env = { BLOG_URL: `http://127.0.0.1:${server.address().port}` };
  const gateway = await launch(["serve", join(ROOT, "examples/blog"), "--port", "0"], { env });
  return { ...gateway, calls, server, savedPosts: () => JSON.parse(readFileSync(file, "utf8")).posts };
}

test("a query three levels deep makes one call for each level", async () => {
  const { ask, calls } = await startBlog();
  const by = (name) => ({ user: { name } });
  expect(await ask("{ posts { comments { user { name } } } }")).toEqual({
    data: { posts: [{ comments: [by("user-2"), by("user-1")] }, { comments: [] }, { comments: [by("user-1")] }] },
  });
  expect(calls).toEqual(["GET /posts", "GET /comments?postId=1&postId=2&postId=3", "GET /users?id=2&id=1"]);
});

/** Each gives a function that resolves to an operation's data, or rejects with its GraphQL errors. */
const CLIENTS = {
  "Apollo Client": (uri) => {
    const client = new ApolloClient({ link: new HttpLink({ uri }), cache: new InMemoryCache() });
    return (text, variables) => {
      const sent = text.startsWith("mutation")
        ? client.mutate({ mutation: gql(text), variables })
        : client.query({ query: gql(text), variables });
      return sent.then(
        ({ data }) => data,
        (error) => Promise.reject(error.errors ?? error),
      );
    };
  },
  urql: (url) => {
    const client = new Client({ url, exchanges: [fetchExchange] });
    return async (text, variables) => {
      const { data, error } = await client[text.startsWith("mutation") ? "mutation" : "query"](text, variables);
      return error ? Promise.reject(error.networkError ?? error.graphQLErrors) : data;
    };
  },
  "graphql-request": (url) => {
    const client = new GraphQLClient(url);
    return (text, variables) =>
      client.request(text, variables).catch((error) => Promise.reject(error.response?.errors ?? error));
  },
};

test.each(Object.keys(CLIENTS))("%s runs a query, writes through a mutation and sees an error", async (name) => {
  const { url, server, savedPosts } = await startBlog();
  const send = CLIENTS[name](url);

  // Apollo Client adds __typename to what it asks for.
  expect(await send("query One($id: ID!) { post(id: $id) { title user { name } } }", { id: 2 })).toMatchObject({
    post: { title: "post-2", user: { name: "user-2" } },
  });

  const input = { userId: "3", title: `From ${name}`, body: "Crème brûlée" };
  const added = await send("mutation Add($input: NewPost!) { addPost(input: $input) { id user { name } } }", { input });
  expect(added).toMatchObject({ addPost: { id: "4", user: { name: "user-3" } } });
  await expect.poll(() => savedPosts().at(-1)).toEqual({ id: 4, ...input });

  server.close();
  server.closeAllConnections();
  await expect(send("query All { users { name } }")).rejects.toMatchObject([
    { path: ["users"], extensions: { code: "E_ERROR", upstream: "blog" } },
  ]);
});
