import type { IncomingMessage } from "node:http";
import { type Reply, textReply } from "./visit.ts";

const PAGES = new Map([
  ["/health", textReply(200, "alive\n")],
  ["/ready", textReply(200, "ready\n")],
]);

/** What the gateway serves beside GraphQL. */
export function pageAt(path: string): Reply | undefined {
  return PAGES.get(path);
}

export function pathOf({ url = "/" }: IncomingMessage): string {
  const end = url.indexOf("?");
  return end < 0 ? url : url.slice(0, end);
}
