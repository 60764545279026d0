import { once } from "node:events";
import { createServer } from "node:http";
import { ApolloServer } from "@apollo/server";
import {
  ApolloServerPluginLandingPageDisabled,
  ApolloServerPluginUsageReportingDisabled,
} from "@apollo/server/plugin/disabled";
import { startStandaloneServer } from "@apollo/server/standalone";
import { getRequestListener } from "@hono/node-server";
import express from "express";
import Fastify from "fastify";
import { createYoga } from "graphql-yoga";
import { Hono } from "hono";
import { describe, expect, onTestFinished, test } from "vitest";
import { startGateway } from "../support/gateway.js";
import { reply } from "../support/service.js";

const PATH = "/api/v2/data";

async function serve(listener) {
  const server = createServer(listener);
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}${PATH}`;
}

const MOUNTS = {
  "node:http": ({ handler }) => serve(handler),
  Express: ({ handler }) => serve(express().use(PATH, handler)),
  "Express behind its parsers": ({ handler }) =>
    serve(express().use(express.json(), express.urlencoded()).use(PATH, handler)),
  Hono: (gateway) => serve(getRequestListener(new Hono().all(PATH, ({ req }) => gateway.fetch(req.raw)).fetch)),
  async Fastify({ handler }) {
    const app = Fastify({ forceCloseConnections: true });
    app.register(async (scope) => {
      scope.removeAllContentTypeParsers();
      scope.addContentTypeParser("*", (_request, _body, done) => done(null));
      scope.all(PATH, (request, reply) => handler(request.raw, reply.hijack().raw));
    });
    onTestFinished(() => app.close());
    return (await app.listen({ port: 0, host: "127.0.0.1" })) + PATH;
  },
};

const SERVERS = {
  Yoga: ({ schema }) => serve(createYoga({ schema, graphqlEndpoint: PATH, logging: false })),
  async "Apollo Server"({ schema }) {
    const plugins = [ApolloServerPluginLandingPageDisabled(), ApolloServerPluginUsageReportingDisabled()];
    const server = new ApolloServer({ schema, plugins });
    const listen = { port: 0, host: "127.0.0.1" };
    const { url } = await startStandaloneServer(server, { listen, context: async ({ req }) => ({ req }) });
    onTestFinished(() => server.stop());
    return url;
  },
};

const start = (plugins) =>
  startGateway({
    plugins,
    upstream: 'forward: ["x-tenant"], retries: 0',
    schema: `
      type Query { posts: [Post] @http(path: "/posts") broken: Int @http(path: "/broken") }
      type Post { userId: Int user: User @http(path: "/users{?id*}", vars: { id: "{userId}" }, batch: { by: "id" }) }
      type User { id: Int name: String }`,
    routes: {
      "GET /posts": [{ userId: 1 }, { userId: 2 }],
      "GET /users": [
        { id: 2, name: "two" },
        { id: 1, name: "one" },
      ],
      "GET /broken": reply(500, "{}"),
    },
  });

async function expectBatchedJoin(url, service) {
  const response = await fetch(url, {
    method: "POST",
    headers: { "content-type": "application/json", "x-tenant": "t1" },
    body: JSON.stringify({ query: "{ posts { user { name } } broken }" }),
  });
  expect(await response.json()).toMatchObject({
    data: { posts: [{ user: { name: "one" } }, { user: { name: "two" } }], broken: null },
    errors: [{ path: ["broken"], extensions: { code: "E_EXPECT", upstream: "api", statusCode: 500 } }],
  });
  expect(service.calls.map(({ line, headers }) => `${line} ${headers["x-tenant"]}`).sort()).toEqual([
    "GET /broken t1",
    "GET /posts t1",
    "GET /users?id=1&id=2 t1",
  ]);
}

describe.each(Object.keys(MOUNTS))("mounted in %s", (host) => {
  test.each([
    ["without plugins", []],
    ["with a plugin", [{}]],
  ])("the gateway serves JSON, GET, forms and GraphiQL %s", async (_, plugins) => {
    const { gateway, service } = await start(plugins);
    const url = await MOUNTS[host](gateway);
    await expectBatchedJoin(url, service);
    const form = new URLSearchParams({
      query: "query ($on: Boolean!) { __typename @include(if: $on) }",
      variables: '{"on":true}',
    });
    const post = { method: "POST", body: form, headers: { "x-requested-with": "test" } };
    for (const response of [await fetch(`${url}?${form}`), await fetch(url, post)]) {
      expect(await response.json()).toEqual({ data: { __typename: "Query" } });
    }
    const page = await fetch(url, { headers: { accept: "text/html" } });
    expect((await page.text()).includes("<title>Sheaf</title>")).toBe(true);
  });
});

test.each(Object.keys(SERVERS))("the schema batches, forwards headers and gives error codes in %s", async (host) => {
  const { gateway, service } = await start();
  await expectBatchedJoin(await SERVERS[host](gateway), service);
});
