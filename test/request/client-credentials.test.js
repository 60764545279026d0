import { inspect } from "node:util";
import { expect, onTestFinished, test, vi } from "vitest";
import { clientCredentials } from "../../src/request/client-credentials.ts";
import { startGateway } from "../support/gateway.js";
import { reply, startService } from "../support/service.js";

const SECRET = "s3cret";
const bearer = (number) => ({ authorization: `Bearer token-${number}` });
const times = (count, act) => Promise.all(Array.from({ length: count }, (_, index) => act(index)));

/** A provider and its token endpoint. `answer` is given the number of the request. */
async function start(options, answer = (number) => ({ access_token: `token-${number}`, expires_in: 3600 })) {
  const { url, calls } = await startService({ "POST /token": () => answer(calls.length) });
  const provider = clientCredentials({ tokenUrl: `${url}/token`, clientId: "id", clientSecret: SECRET, ...options });
  return { provider, calls };
}

function stopClock() {
  vi.useFakeTimers({ toFake: ["Date"], now: 0 });
  onTestFinished(() => vi.useRealTimers());
}

test("sends form-encoded credentials in a Basic header", async () => {
  const { provider, calls } = await start({ clientId: "a:b =", clientSecret: "é+%=", scope: ["read", "write"] });
  expect(await provider()).toEqual(bearer(1));
  expect(calls[0].headers).toMatchObject({
    authorization: `Basic ${btoa("a%3Ab+%3D:%C3%A9%2B%25%3D")}`,
    "content-type": "application/x-www-form-urlencoded",
  });
  expect(calls[0].body).toBe("grant_type=client_credentials&scope=read+write");
});

test("sends the credentials in the body when told to, beside other parameters", async () => {
  const { provider, calls } = await start({ credentialsIn: "body", parameters: { audience: "a&b", unset: undefined } });
  await provider();
  expect(calls[0].headers.authorization).toBeUndefined();
  expect(calls[0].body).toBe("grant_type=client_credentials&audience=a%26b&client_id=id&client_secret=s3cret");
});

test("fetches one token for all who wait, and then gives it without a promise", async () => {
  const { provider, calls } = await start();
  expect(await times(50, provider)).toEqual(Array(50).fill(bearer(1)));
  expect(provider()).toEqual(bearer(1));
  expect(calls).toHaveLength(1);
});

test.each([
  [3600, 3_570_000],
  ["3600", 3_570_000],
  [10, 5000],
])("replaces a token that lasts %j seconds after %i ms", async (seconds, ms) => {
  stopClock();
  const { provider } = await start({}, (number) => ({ access_token: `token-${number}`, expires_in: seconds }));
  await provider();
  vi.setSystemTime(ms - 1);
  expect(await provider()).toEqual(bearer(1));
  vi.setSystemTime(ms);
  expect(await times(2, provider)).toEqual([bearer(2), bearer(2)]);
});

test("keeps a token with no lifetime until it is refused, and its successor after a late refusal", async () => {
  stopClock();
  const { provider } = await start({}, (number) => ({ access_token: `token-${number}`, token_type: "bearer" }));
  await provider();
  vi.setSystemTime(1e12);
  expect(await provider()).toEqual(bearer(1));
  provider.refused(bearer(1));
  expect(await provider()).toEqual(bearer(2));
  provider.refused(bearer(1));
  expect(await provider()).toEqual(bearer(2));
});

test.each([
  [
    reply(401, `{"error":"invalid_client","error_description":"${SECRET}"}`),
    "answered with status 401 (invalid_client)",
  ],
  [reply(400, `{"error":"${SECRET}"}`), "answered with status 400"],
  [reply(200, `<p>${SECRET}`), "sent no usable access_token"],
  [reply(200, "null"), "sent no usable access_token"],
  [{ access_token: `${SECRET}\n` }, "sent no usable access_token"],
  [{ access_token: SECRET, token_type: "mac" }, "sent a token_type other than Bearer"],
])("reports bad answer %# without a secret, and asks again next time", async (bad, problem) => {
  const { provider } = await start({}, (number) => (number === 1 ? bad : { access_token: `token-${number}` }));
  const [error, other] = await times(2, () => provider().catch((thrown) => thrown));
  expect(error).toMatchObject({ code: "E_ERROR", message: `Upstream "token endpoint" ${problem}.` });
  expect(other).toBe(error);
  expect(inspect(error, { depth: null, showHidden: true })).not.toContain(SECRET);
  expect(await provider()).toEqual(bearer(2));
});

test("names the token endpoint when it does not answer in time", async () => {
  const { provider } = await start({ timeout: 20 }, () => new Promise(() => {}));
  await expect(provider()).rejects.toMatchObject({ code: "E_TIMEOUT", upstream: "token endpoint" });
});

test("can be made without its settings, and names those it lacks on first use", async () => {
  const provider = clientCredentials({ tokenUrl: undefined, clientId: "id", clientSecret: "" });
  await expect(provider()).rejects.toThrow(
    'Upstream "token endpoint" cannot be called: clientCredentials was given no tokenUrl, clientSecret.',
  );
});

function gatewayWith(provider, accepts) {
  return startGateway({
    schema: 'type Query { echo(n: Int!): Int @http(path: "/echo{?n}") }',
    routes: { "GET /echo": ({ headers, query }) => (accepts(headers) ? Number(query.get("n")) : reply(401, "{}")) },
    upstreams: { api: { headers: provider } },
  });
}

test("in a gateway, forty callers share one token, and one refresh when it is revoked", async () => {
  const { provider, calls } = await start();
  let valid = bearer(1);
  const { ask } = await gatewayWith(provider, (headers) => headers.authorization === valid.authorization);
  const askAll = () => times(40, async (n) => (await ask(`{ echo(n: ${n}) }`)).data);
  const expected = await times(40, (echo) => ({ echo }));
  expect(await askAll()).toEqual(expected);
  expect(calls).toHaveLength(1);
  valid = bearer(2);
  expect(await askAll()).toEqual(expected);
  expect(calls).toHaveLength(2);
});

test("in a gateway, a call that is refused twice fails", async () => {
  const { provider } = await start();
  const { ask } = await gatewayWith(provider, () => false);
  const { data, sent } = await ask("{ echo(n: 1) }");
  expect(data).toEqual({ echo: null });
  expect(sent.map(({ headers }) => headers.authorization)).toEqual(["Bearer token-1", "Bearer token-2"]);
});

test("in a gateway, nothing reaches the upstream while there is no token", async () => {
  const { provider } = await start({}, () => reply(404, "{}"));
  const { ask } = await gatewayWith(provider, () => true);
  const { errors, calls } = await ask("{ echo(n: 1) }");
  expect(errors.map(({ message }) => message)).toEqual([
    'Upstream "api" was not called: its headers could not be had.',
  ]);
  expect(calls).toEqual([]);
});
