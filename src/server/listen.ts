import { once } from "node:events";
import { createServer, type RequestListener } from "node:http";
import type { AddressInfo } from "node:net";
import { send } from "./direct-lane.ts";
import { pageAt, pathOf } from "./pages.ts";
import { textReply } from "./visit.ts";

export interface Address {
  /** 0 picks a free one. */
  readonly port?: number;
  readonly host?: string;
}

export interface Listener {
  readonly url: string;
  close(): Promise<void>;
}

const TO_GRAPHQL = textReply(302, "GraphQL is at /graphql.\n", { location: "/graphql" });
const NOT_FOUND = textReply(404, "Nothing is here. GraphQL is at /graphql.\n");
const CLOSE_WITHIN_MS = 10_000;

/** Gives a gateway a server of its own, in which GraphQL is at /graphql alone. */
export async function listen(
  handler: RequestListener,
  { port = 4000, host = "127.0.0.1" }: Address = {},
): Promise<Listener> {
  const server = createServer((request, response) => {
    const path = pathOf(request);
    if (path === "/graphql" || path === "/graphql/" || pageAt(path)) handler(request, response);
    else send(response, path === "/" && request.method === "GET" ? TO_GRAPHQL : NOT_FOUND);
  });
  await once(server.listen(port, host), "listening");
  const bound = (server.address() as AddressInfo).port;
  return {
    url: `http://${host.includes(":") ? `[${host}]` : host}:${bound}/graphql`,
    async close() {
      // A keep-alive connection that was busy when the server closed would otherwise stay open once it is idle.
      const sweep = setInterval(() => server.closeIdleConnections(), 20);
      const deadline = setTimeout(() => server.closeAllConnections(), CLOSE_WITHIN_MS);
      await once(server.close(), "close");
      clearInterval(sweep);
      clearTimeout(deadline);
    },
  };
}
