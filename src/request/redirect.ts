import type { BaseUrl } from "./base-url.ts";
import type { Message } from "./exchange.ts";
import { type Answer, headerOf } from "./received-answer.ts";

const REDIRECT_STATUSES = new Set([301, 302, 303, 307, 308]);

/** The message that follows a redirect (RFC 9110, section 15.4), if the answer is one and stays on the origin. */
export function redirect(sent: Message, answer: Answer, base: BaseUrl): Message | undefined {
  const location = REDIRECT_STATUSES.has(answer.status) ? headerOf(answer, "location") : undefined;
  // Headers are read as Latin-1, but a server that leaves a location unescaped writes UTF-8.
  const path = location && base.redirectTarget(sent.path, Buffer.from(location, "latin1").toString());
  if (!path) return undefined;
  if (!turnsIntoGet(sent, answer.status)) return { ...sent, path };
  return { method: "GET", path, headers: withoutContentHeaders(sent.headers), body: undefined };
}

function turnsIntoGet({ method }: Message, status: number): boolean {
  if (status === 303) return method !== "HEAD";
  return method === "POST" && (status === 301 || status === 302);
}

function withoutContentHeaders(headers: readonly string[]): string[] {
  return headers.filter((_, at) => !headers[at - (at % 2)]?.startsWith("content-"));
}
