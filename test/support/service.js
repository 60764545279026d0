import { once } from "node:events";
import { createServer } from "node:http";
import { buffer } from "node:stream/consumers";
import { onTestFinished } from "vitest";

class Reply {
  constructor(status, body, headers) {
    Object.assign(this, { status, body, headers });
  }
}

/** An exact answer. A route that returns anything else answers 200 with it as JSON. */
export function reply(status, body = "", headers = { "content-type": "application/json" }) {
  return new Reply(status, body, headers);
}

/**
 * A REST service on loopback that lives until the test ends.
 * `routes` maps "GET /path", or "*", to a value or to a function of the call. `calls` records what arrived.
 */
export async function startService(routes = {}) {
  const calls = [];
  const server = createServer(async (request, response) => {
    const { pathname: path, searchParams: query } = new URL(`http://service${request.url}`);
    const body = String(await buffer(request).catch(() => ""));
    const call = { line: `${request.method} ${request.url}`, path, query, headers: request.headers, body, response };
    calls.push(call);
    const route = routes[`${request.method} ${path}`] ?? routes["*"] ?? reply(404, "{}");
    const value = typeof route === "function" ? await route(call) : route;
    if (response.headersSent || response.destroyed) return;
    const answer = value instanceof Reply ? value : reply(200, JSON.stringify(value));
    response.writeHead(answer.status, answer.headers).end(answer.body);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const stop = () => {
    server.close();
    server.closeAllConnections();
  };
  onTestFinished(stop);
  return { url: `http://127.0.0.1:${server.address().port}`, calls, server, stop };
}
