import type { IncomingMessage, ServerResponse } from "node:http";
import { Cancellation } from "../request/cancellation.ts";
import { bodyOf, readBody } from "./body.ts";
import { essenceOf } from "./media-type.ts";
import { readJson } from "./params.ts";
import type { Pipeline } from "./pipeline.ts";
import type { Reply } from "./visit.ts";

/** Whether a request is a plain JSON POST, which needs nothing of Yoga's fetch layer. */
export function isDirect({ method, headers }: IncomingMessage): boolean {
  return method === "POST" && essenceOf(headers["content-type"] ?? "") === "application/json";
}

export async function serveDirectly(
  pipeline: Pipeline,
  request: IncomingMessage,
  response: ServerResponse,
): Promise<void> {
  const readParams = async (): Promise<unknown> =>
    readJson(String(await readBody(bodyOf(request), pipeline.limits)), "body");
  const cancellation = new Cancellation();
  response.on("close", () => {
    if (!response.writableEnded) cancellation.cancel();
  });
  const visit = { method: "POST", headers: request.headers, address: request.socket.remoteAddress, cancellation };
  send(response, await pipeline.respond(visit, readParams));
}

export function send(response: ServerResponse, { status, headers, body }: Reply): void {
  response.writeHead(status, { ...headers, "content-length": body.length }).end(body);
}
