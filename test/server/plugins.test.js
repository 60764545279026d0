import { GraphQLError } from "graphql";
import { useExtendContext } from "graphql-yoga";
import { expect, test } from "vitest";
import { startGateway } from "../support/gateway.js";

const start = (...plugins) =>
  startGateway({
    schema: 'type Query { number: Int @http(path: "/number")  user: String }',
    routes: { "GET /number": 1 },
    resolvers: { Query: { user: (_, __, context) => context.user } },
    plugins,
  });

test("a plugin sees every request, through each hook", async () => {
  const seen = [];
  const hooks = ["onRequest", "onParams", "onParse", "onValidate", "onContextBuilding", "onExecute", "onResponse"];
  const { ask, url, gateway } = await start(
    Object.fromEntries(hooks.map((hook) => [hook, () => void seen.push(hook)])),
  );
  await ask("{ number }");
  await gateway.execute({ query: "{ number }" });
  await fetch(new URL("/health", url));
  expect(seen).toEqual([...hooks, ...hooks, "onRequest", "onResponse"]);
});

test("a plugin can extend the context and change the result", async () => {
  const doubling = {
    onExecute: () => ({
      onExecuteDone: ({ result, setResult }) =>
        setResult({ data: { ...result.data, number: result.data.number * 2 }, extensions: { doubled: true } }),
    }),
  };
  const { ask } = await start(
    useExtendContext(() => ({ user: "from a plugin" })),
    doubling,
  );
  expect(JSON.parse((await ask("{ number user }")).text)).toEqual({
    data: { number: 2, user: "from a plugin" },
    extensions: { doubled: true },
  });
});

test("a plugin's validation rule refuses an operation each time", async () => {
  const noNumbers = (context) => ({ Field: () => context.reportError(new GraphQLError("No.")) });
  const { ask } = await start({ onValidate: ({ addValidationRule }) => addValidationRule(noNumbers) });
  for (const _ of [1, 2])
    expect(await ask("{ number }")).toMatchObject({ codes: ["GRAPHQL_VALIDATION_FAILED"], calls: [] });
});

test.each(["onRequest", "onParams", "onExecute"])("what %s throws is masked", async (hook) => {
  const { ask } = await start({ [hook]: () => Promise.reject(new Error("inner detail")) });
  const { codes, text } = await ask("{ number }");
  expect([codes, text.includes("inner detail")]).toEqual([["INTERNAL_SERVER_ERROR"], false]);
});
