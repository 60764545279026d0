/** These tell one request from the next, and say nothing of what the answer may hold. */
const TRACE_HEADERS = new Set(["traceparent", "tracestate", "b3", "x-request-id", "x-correlation-id"]);

export function isTraceHeader(name: string): boolean {
  return TRACE_HEADERS.has(name) || name.startsWith("x-b3-");
}
