import type { RequestListener } from "node:http";
import type { Project } from "../project/project.ts";
import { isDirect, send, serveDirectly } from "./direct-lane.ts";
import { pageAt, pathOf } from "./pages.ts";
import type { Pipeline } from "./pipeline.ts";
import type { YogaLane } from "./yoga-lane.ts";

/** Sends each request down the lane that suits it. Yoga is loaded by the first request that needs it. */
export class Lanes {
  readonly #pipeline: Pipeline;
  readonly #project: Project;
  #yoga: Promise<YogaLane> | undefined;

  constructor(pipeline: Pipeline, project: Project) {
    this.#pipeline = pipeline;
    this.#project = project;
  }

  readonly handler: RequestListener = (request, response) => {
    const page = pageAt(pathOf(request));
    if (page) send(response, page);
    else if (isDirect(request)) void serveDirectly(this.#pipeline, request, response);
    else void this.#yogaLane().then((yoga) => yoga(request, response));
  };

  readonly fetch = async (request: Request): Promise<Response> => (await this.#yogaLane()).fetch(request);

  #yogaLane(): Promise<YogaLane> {
    this.#yoga ??= import("./yoga-lane.ts").then(({ createYogaLane }) => createYogaLane(this.#pipeline, this.#project));
    return this.#yoga;
  }
}
