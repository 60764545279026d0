import { createRequire } from "node:module";
import type CachePolicy from "http-cache-semantics";
import { isTraceHeader } from "../request/trace-headers.ts";
import type { Entry } from "./store.ts";

/** `@cache`'s arguments, in seconds. */
export interface Freshness {
  readonly maxAge: number | undefined;
  readonly swr: number;
}

/** Milliseconds from now. */
export interface Lifetime {
  readonly fresh: number;
  readonly stale: number;
  readonly keep: number;
}

type Headers = Entry["headers"];

/** How long an answer that is no longer fresh is kept for its ETag or Last-Modified. */
const KEEP_FOR_REVALIDATION = 3_600_000;
const HTTP_DATE = /^\w+,? .*\d\d:\d\d:\d\d/;
const EXPIRED = new Date(0).toUTCString();
const NEVER_STALE = /\b(?:no-cache|must-revalidate|proxy-revalidate|s-maxage)\b/i;

/** How long an answer may be used: as the schema says, or else as RFC 9111 does. Undefined if it must not be kept. */
export function lifetimeOf(
  { maxAge, swr }: Freshness,
  sent: Headers,
  status: number,
  headers: Headers,
): Lifetime | undefined {
  if (status < 200 || status > 299 || status === 206) return undefined;
  if (maxAge !== undefined) return { fresh: maxAge * 1000, stale: swr * 1000, keep: (maxAge + swr) * 1000 };
  const Policy: typeof CachePolicy = createRequire(import.meta.url)("http-cache-semantics");
  const control = controlOf(headers);
  // An Expires that is not an HTTP date means the past, where Date.parse would take "2099" for a year.
  const expires = headers.expires === undefined || HTTP_DATE.test(String(headers.expires)) ? headers.expires : EXPIRED;
  const response = { status, headers: { ...headers, "cache-control": control || undefined, expires } };
  // Every read counts as a GET, since the key holds its method and body. No lifetime is ever guessed.
  const policy = new Policy({ method: "GET", headers: sent }, response, {
    cacheHeuristic: 0,
    immutableMinTimeToLive: 0,
  });
  const varies = String(headers.vary ?? "")
    .toLowerCase()
    .split(/\s*,\s*/);
  // Every other header is in the key already.
  if (!policy.storable() || varies.some((name) => name === "*" || isTraceHeader(name))) return undefined;
  // Date counts whole seconds, so up to one of them is no age at all.
  const apparentAge = (Date.now() - Date.parse(String(headers.date))) / 1000 - 1;
  const fresh = (policy.maxAge() - Math.max(policy.age(), apparentAge || 0)) * 1000;
  const allowed = Number(/\bstale-while-revalidate="?(\d+)/i.exec(control)?.[1] ?? 0);
  const stale = NEVER_STALE.test(control) ? 0 : Math.max(swr, allowed) * 1000;
  const keep = Math.max(fresh + stale, 0) + (conditionsFor(headers) ? KEEP_FOR_REVALIDATION : 0);
  return keep > 0 ? { fresh, stale, keep } : undefined;
}

/** The headers that ask whether an answer with these headers still holds. */
export function conditionsFor({ etag, "last-modified": modified }: Headers): Record<string, string> | undefined {
  const conditions = Object.entries({ "if-none-match": etag, "if-modified-since": modified });
  const given = conditions.filter((condition): condition is [string, string] => typeof condition[1] === "string");
  return given.length > 0 ? Object.fromEntries(given) : undefined;
}

/** http-cache-semantics knows only lower case and one line, and takes the last of a repeated directive, not the first. */
function controlOf(headers: Headers): string {
  return String(headers["cache-control"] ?? "")
    .toLowerCase()
    .split(",")
    .reverse()
    .join(",");
}
