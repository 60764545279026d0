import type { RequestListener } from "node:http";
import type { Project } from "../project/project.ts";
import { isDirect, send, serveDirectly } from "./direct-lane.ts";
import { pathOf } from "./pages.ts";
import type { Pipeline } from "./pipeline.ts";
import type { YogaLane } from "./yoga-lane.ts";

/** Sends each request down the lane that suits it. Yoga is loaded by the first request that needs it. */
export class Lanes {
  readonly #pipeline: Pipeline;
  readonly #project: Project;
  /** Plugins see every request, so with any the direct lane is closed. */
  readonly #hasPlugins: boolean;
  #yoga: Promise<YogaLane> | undefined;

  constructor(pipeline: Pipeline, project: Project) {
    this.#pipeline = pipeline;
    this.#project = project;
    this.#hasPlugins = Boolean(project.config.plugins?.length);
  }

  readonly handler: RequestListener = (request, response) => {
    if (!this.#hasPlugins) {
      const { method = "GET", headers } = request;
      const page = this.#pipeline.page(pathOf(request), { method, headers });
      if (page) return void page.then((reply) => send(response, reply));
      if (isDirect(request)) return void serveDirectly(this.#pipeline, request, response);
    }
    void this.#yogaLane().then((yoga) => yoga.handle(request, response));
  };

  hasPage(path: string): boolean {
    return this.#pipeline.pages.has(path);
  }

  readonly fetch = async (request: Request): Promise<Response> => (await this.#yogaLane()).fetch(request);

  /** Lets plugins release what they hold. */
  async close(): Promise<void> {
    const yoga = this.#yoga;
    this.#yoga = undefined;
    await (await yoga)?.close();
  }

  #yogaLane(): Promise<YogaLane> {
    this.#yoga ??= import("./yoga-lane.ts").then(
      ({ YogaLane }) => new YogaLane(this.#pipeline, this.#project.config.plugins),
    );
    return this.#yoga;
  }
}
