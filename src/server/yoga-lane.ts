import { Readable } from "node:stream";
import { createYoga, type Plugin, type YogaServerInstance } from "graphql-yoga";
import { plainHeaders } from "../calls/context.ts";
import type { Project } from "../project/project.ts";
import { readBody } from "./body.ts";
import { renderGraphiQL } from "./graphiql.ts";
import { essenceOf } from "./media-type.ts";
import { readMultipart } from "./multipart.ts";
import { pageAt } from "./pages.ts";
import { readForm, readJson } from "./params.ts";
import type { Pipeline } from "./pipeline.ts";
import { refuseInput } from "./refusal.ts";
import type { Reply } from "./visit.ts";

export type YogaLane = YogaServerInstance<object, object>;

/** Serves whatever the direct lane does not: GET, forms, multipart, GraphiQL, and hosts that speak fetch. */
export function createYogaLane(pipeline: Pipeline, project: Project): YogaLane {
  const toPipeline: Plugin = {
    onRequest({ url, endResponse, fetchAPI }) {
      const page = pageAt(url.pathname);
      if (page) endResponse(toResponse(page, fetchAPI.Response));
    },
    async onRequestParse({ request, endResponse, fetchAPI }) {
      const visit = { method: request.method, headers: plainHeaders(request.headers) };
      const reply = await pipeline.respond(visit, () => readParams(request, pipeline.limits.bodyBytes));
      endResponse(toResponse(reply, fetchAPI.Response));
    },
  };
  return createYoga({
    schema: pipeline.schema,
    plugins: [toPipeline],
    renderGraphiQL: () => renderGraphiQL(pipeline.schema, project.operations),
    // The host decides where the gateway is mounted, and the pipeline holds every policy.
    graphqlEndpoint: "*",
    healthCheckEndpoint: "\0",
    cors: false,
    landingPage: false,
    logging: false,
    maxRequestBodySize: false,
  });
}

/** Yoga's own readers would round long numbers, so none of them is used. */
async function readParams(request: Request, mostBytes: number): Promise<unknown> {
  if (request.method === "GET") return readForm(new URL(request.url).searchParams, "querystring");
  const body = await readBody(Readable.from(request.body ?? [], { objectMode: false }), mostBytes);
  const contentType = request.headers.get("content-type") ?? "";
  switch (essenceOf(contentType)) {
    case "application/json":
    case "application/graphql+json":
      return readJson(String(body), "body");
    case "application/graphql":
      return { query: String(body) };
    case "application/x-www-form-urlencoded":
      return readForm(new URLSearchParams(String(body)), "body");
    case "multipart/form-data":
      return readMultipart(body, contentType);
    default:
      throw refuseInput({ location: "header", name: "content-type", description: "must be application/json" }, 415);
  }
}

function toResponse({ status, headers, body }: Reply, Class: typeof Response): Response {
  const pairs = Object.entries(headers).flatMap(([name, values]) =>
    [values].flat().map((value): [string, string] => [name, value]),
  );
  const response = new Class(body, { status });
  for (const [name, value] of pairs) response.headers.append(name, value);
  return response;
}
