import { createRequire } from "node:module";
import type CachePolicy from "http-cache-semantics";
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
  // Every read counts as a GET, since the key holds its method and body. No lifetime is ever guessed.
  const policy = new Policy({ method: "GET", headers: sent }, { status, headers }, { cacheHeuristic: 0 });
  if (!policy.storable() || String(headers.vary).includes("*")) return undefined;
  const control = String(headers["cache-control"] ?? "");
  const fresh = (policy.maxAge() - policy.age()) * 1000;
  const allowed = Number(/\bstale-while-revalidate="?(\d+)/i.exec(control)?.[1] ?? 0);
  const stale = NEVER_STALE.test(control) ? 0 : Math.max(swr, allowed) * 1000;
  const keep = Math.max(fresh + stale, 0) + (conditionsFor(headers) ? KEEP_FOR_REVALIDATION : 0);
  return keep > 0 ? { fresh, stale, keep } : undefined;
}

/** The headers that ask whether an answer with these headers still holds. */
export function conditionsFor({ etag, "last-modified": modified }: Headers): Record<string, string> | undefined {
  if (typeof etag === "string") return { "if-none-match": etag };
  return typeof modified === "string" ? { "if-modified-since": modified } : undefined;
}
