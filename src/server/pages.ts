import type { IncomingMessage } from "node:http";
import { type Reply, textReply, type Visit } from "./visit.ts";

export type Page = (visit: Visit) => Reply | Promise<Reply>;

/** What the gateway serves beside GraphQL, by path. */
export class Pages extends Map<string, Page> {
  /** Tells a load balancer to send no more. */
  closing = false;

  constructor() {
    super();
    this.set("/health", () => textReply(200, "alive\n"));
    this.set("/ready", () => (this.closing ? textReply(503, "closing\n") : textReply(200, "ready\n")));
  }
}

export function pathOf({ url = "/" }: IncomingMessage): string {
  const end = url.indexOf("?");
  return end < 0 ? url : url.slice(0, end);
}
