import { type CachedField, readCached } from "../../calls/cached-reads.ts";
import type { Caller } from "../../calls/caller.ts";
import { toClientError } from "../../calls/client-error.ts";
import type { Reading } from "../../calls/reading.ts";
import type { Upstream } from "../../calls/upstream.ts";
import { readPath, type ValuePath } from "../../json/path.ts";
import { decodeText } from "../../request/answer.ts";
import { type Call, prepareCall, type RequestDefinition, type Values } from "../../request/definition.ts";
import type { Variable } from "./variables.ts";

/** One `@http`, compiled: what to send, and how to read the answer. */
export interface Endpoint {
  readonly upstream: Upstream;
  readonly definition: RequestDefinition;
  readonly variables: readonly Variable[];
  readonly writes: boolean;
  readonly select: ValuePath;
  readonly holds: "list" | "boolean" | "text" | "subtitles" | "other";
  readonly nullWhenNotFound: boolean;
  readonly cached: CachedField | undefined;
}

/** The value of a field for which no call is made, or no row is found. */
export function nothing({ holds }: Endpoint): unknown {
  return holds === "list" ? [] : null;
}

export function callFor({ upstream, definition }: Endpoint, caller: Caller, values: Values): Call {
  return prepareCall(definition, values, upstream.headersFor(caller));
}

/** Resolves to an `Error` rather than rejecting. */
export function fetchReading(
  { upstream, writes, cached }: Endpoint,
  caller: Caller,
  call: Call,
): Promise<Reading | Error> {
  if (writes) return caller.write(upstream, call).catch(toClientError);
  return (cached ? readCached(caller, cached, call) : caller.read(upstream, call)).catch(toClientError);
}

/** The selected part of an answer, or an `Error`. */
export function valueIn(endpoint: Endpoint, reading: Reading | Error): unknown {
  try {
    return reading instanceof Error ? reading : interpret(endpoint, reading);
  } catch (error) {
    return toClientError(error);
  }
}

export function interpret(endpoint: Endpoint, reading: Reading): unknown {
  const { definition, select, holds } = endpoint;
  const answer = reading.accepted(definition);
  if (answer.status === 404 && endpoint.nullWhenNotFound) return null;
  // File servers label a track in many ways.
  if (holds === "subtitles") return decodeText(answer) || null;
  // What a service says of a write that succeeded, such as "Deleted", does not make it a failure.
  if (holds === "boolean" && endpoint.writes && select.length === 0) return String(answer.bytes).trim() !== "false";
  const body = reading.body(holds === "text");
  if (holds === "boolean" && (body === undefined || (select.length === 0 && isEmptyObject(body)))) return true;
  return readPath(body, select) ?? null;
}

/** Many services answer a DELETE with `{}` where others send no body. */
function isEmptyObject(value: unknown): boolean {
  return typeof value === "object" && value !== null && !Array.isArray(value) && Object.keys(value).length === 0;
}
