import type { Call } from "../request/definition.ts";
import type { Upstream } from "./upstream.ts";

/** These tell one request from the next, and say nothing of what the answer may hold. */
const TRACE_HEADERS = new Set(["traceparent", "tracestate", "b3", "x-request-id", "x-correlation-id"]);

export function isTraceHeader(name: string): boolean {
  return TRACE_HEADERS.has(name) || name.startsWith("x-b3-");
}

/** All that the upstream sees of a call. Callers may be given the same answer only where this is the same. */
export function callKey(upstream: Upstream, { definition, path, headers, body }: Call): string {
  // A path holds no space, and a header no line break, so no part can pass for another.
  let key = `${upstream.url} ${definition.method} ${path}`;
  for (const name in headers) if (!isTraceHeader(name)) key += `\n${name}:${headers[name]}`;
  return body === undefined
    ? key
    : `${key}\n\n${typeof body === "string" ? body : Buffer.from(body).toString("latin1")}`;
}

export function fieldTag(coordinate: string): string {
  return `field ${coordinate}`;
}

/** A write to a URL stands for all its queries, and for that URL under any upstream's name. */
export function urlTag(base: string, path: string): string {
  const whole = /^https?:\/\//i.test(path) ? path : `${withoutQuery(base)}/${path}`;
  const [, origin = "", rest = ""] = /^\w+:\/\/(?:[^/@]*@)?([^/]*)(.*)$/.exec(withoutQuery(whole)) ?? [];
  return `url ${origin.toLowerCase()}${rest.replace(/\/+(\/|$)/g, "$1")}`;
}

function withoutQuery(url: string): string {
  return url.replace(/[?#].*/s, "");
}
