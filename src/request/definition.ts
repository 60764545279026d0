import { encodeBody } from "./body.ts";
import { toHeaders } from "./headers.ts";
import type { UriTemplate } from "./uri-template.ts";

export type Method = "GET" | "HEAD" | "POST" | "PUT" | "PATCH" | "DELETE";

/** What a request definition's variables stand for in one call. */
export type Values = Readonly<Record<string, unknown>>;

/** How to ask an upstream for one kind of thing. It is made once, and filled with values for each call. */
export interface RequestDefinition {
  readonly method: Method;
  readonly path: UriTemplate;
  readonly headers?: (values: Values) => Readonly<Record<string, unknown>>;
  readonly body?: (values: Values) => unknown;
  /** An answer with any other status is an `E_EXPECT`. */
  readonly accepts: (status: number) => boolean;
  /** Whether a call is safe to send twice. No other call is ever retried. */
  readonly repeatable: boolean;
  /** Milliseconds for one attempt; the client's by default. */
  readonly timeout?: number;
  /** Attempts after the first; the client's by default. */
  readonly retries?: number;
}

/** A request definition with its values filled in. Header names are in lower case. */
export interface Call {
  readonly definition: RequestDefinition;
  readonly path: string;
  readonly headers: Readonly<Record<string, string>>;
  readonly body: string | undefined;
}

const NO_HEADERS: Call["headers"] = Object.freeze({});

export function isSuccess(status: number): boolean {
  return status >= 200 && status < 300;
}

/** Fills a definition in. Throws an `InputError` for a value that does not fit its place. */
export function prepareCall(definition: RequestDefinition, values: Values, baseHeaders = NO_HEADERS): Call {
  const path = definition.path.expand(values);
  const headers = definition.headers ? overlay(baseHeaders, toHeaders(definition.headers(values))) : baseHeaders;
  const content = definition.body?.(values);
  if (content === undefined) return { definition, path, headers, body: undefined };

  const type = headers["content-type"];
  return {
    definition,
    path,
    headers: type === undefined ? { ...headers, "content-type": "application/json" } : headers,
    body: encodeBody(content, type ?? "application/json"),
  };
}

function overlay(base: Call["headers"], own: Call["headers"]): Call["headers"] {
  return Object.keys(own).length === 0 ? base : { ...base, ...own };
}
