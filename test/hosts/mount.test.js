import { once } from "node:events";
import { createServer } from "node:http";
import { ApolloServer } from "@apollo/server";
import { startStandaloneServer } from "@apollo/server/standalone";
import { getRequestListener } from "@hono/node-server";
import express from "express";
import Fastify from "fastify";
import { createYoga } from "graphql-yoga";
import { Hono } from "hono";
import { expect, onTestFinished, test } from "vitest";
import { startGateway } from "../support/gateway.js";
import { reply } from "../support/service.js";

const start = () =>
  startGateway({
    upstream: 'forward: ["authorization"]',
    schema: `type User { name: String }
      type Post { userId: ID  user: User @http(path: "/users{?id*}", vars: { id: "{userId}" }, batch: { by: "id" }) }
      type Query { posts: [Post] @http(path: "/posts")  broken: Int @http(path: "/broken") }`,
    routes: {
      "GET /posts": [{ userId: 2 }, { userId: 1 }],
      "GET /users": ({ headers }) => [1, 2].map((id) => ({ id, name: `${headers.authorization} ${id}` })),
      "GET /broken": reply(500),
    },
  });

async function serve(listener) {
  const server = createServer(listener);
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}/api`;
}

const HOSTS = {
  "node:http": ({ handler }) => serve(handler),
  Express: ({ handler }) => serve(express().use("/api", handler)),
  "Express behind express.json()": ({ handler }) => serve(express().use(express.json()).use("/api", handler)),
  Hono: (gateway) =>
    serve(
      getRequestListener(new Hono().all("/api", (c) => gateway.fetch(c.req.raw)).fetch, {
        overrideGlobalObjects: false,
      }),
    ),
  async Fastify({ handler }) {
    const app = Fastify({ forceCloseConnections: true });
    app.register(async (scope) => {
      scope.removeAllContentTypeParsers();
      scope.addContentTypeParser("*", (_request, _body, done) => done(null));
      scope.all("/api", (request, response) => handler(request.raw, response.hijack().raw));
    });
    onTestFinished(() => app.close());
    return `${await app.listen({ port: 0, host: "127.0.0.1" })}/api`;
  },
};

const SERVERS = {
  Yoga: ({ schema }) => serve(createYoga({ schema, graphqlEndpoint: "/api", logging: false })),
  async "Apollo Server"({ schema }) {
    const server = new ApolloServer({ schema, stopOnTerminationSignals: false });
    const { url } = await startStandaloneServer(server, {
      listen: { port: 0, host: "127.0.0.1" },
      context: async ({ req }) => ({ req }),
    });
    onTestFinished(() => server.stop());
    return url;
  },
};

test.each(Object.entries({ ...HOSTS, ...SERVERS }))(
  "in %s a join is batched, with its headers and error codes",
  async (_, mount) => {
    const { gateway, service } = await start();
    const response = await fetch(await mount(gateway), {
      method: "POST",
      headers: { "content-type": "application/json", authorization: "mine" },
      body: JSON.stringify({ query: "{ posts { user { name } } broken }" }),
    });
    expect(await response.json()).toMatchObject({
      data: { posts: [{ user: { name: "mine 2" } }, { user: { name: "mine 1" } }], broken: null },
      errors: [{ extensions: { code: "E_EXPECT", statusCode: 500 } }],
    });
    expect(service.calls.map(({ line }) => line).sort()).toEqual(["GET /broken", "GET /posts", "GET /users?id=2&id=1"]);
  },
);

test.each(Object.entries(HOSTS))("in %s a GET is answered, and a browser gets GraphiQL", async (_, mount) => {
  const url = await mount((await start()).gateway);
  expect(await (await fetch(`${url}?query={__typename}`)).json()).toEqual({ data: { __typename: "Query" } });
  const page = await (await fetch(url, { headers: { accept: "text/html" } })).text();
  expect(page.slice(0, 200)).toContain("<title>Sheaf</title>");
});
