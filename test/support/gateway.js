import { onTestFinished } from "vitest";
import { createGateway } from "../../src/index.ts";
import { startService } from "./service.js";

/**
 * A listening gateway over a scripted service, both of which live until the test ends.
 * The service is the upstream "api"; `upstream` adds arguments to its directive.
 */
export async function startGateway({ schema, routes, upstream = "", ...config }) {
  const service = await startService(routes);
  const typeDefs = [`extend schema @upstream(name: "api", url: "${service.url}" ${upstream})`, schema];
  const gateway = await createGateway({ typeDefs, ...config });
  onTestFinished(() => gateway.close());
  const { url } = await gateway.listen({ port: 0 });

  /** Posts an operation. `calls` are the request lines that reached the service meanwhile, `sent` the whole calls. */
  async function ask(query, { headers, ...params } = {}) {
    const before = service.calls.length;
    const response = await fetch(url, {
      method: "POST",
      headers: { "content-type": "application/json", ...headers },
      body: JSON.stringify({ query, ...params }),
    });
    const text = await response.text();
    const { data, errors } = JSON.parse(text);
    const sent = service.calls.slice(before);
    const codes = errors?.map((error) => error.extensions.code);
    const calls = sent.map((call) => call.line);
    return { status: response.status, headers: response.headers, text, data, errors, codes, calls, sent };
  }

  return { gateway, service, url, ask };
}
