import type { Answer } from "../request/answer.ts";
import type { Call } from "../request/definition.ts";
import { RequestError } from "../request/request-error.ts";
import { Reading } from "./reading.ts";
import type { Claims, ClientHeaders, Identity, Upstream } from "./upstream.ts";

/** Makes the calls of one operation. Nothing that it remembers is seen by another. */
export class Caller implements Identity {
  readonly headers: ClientHeaders;
  readonly claims: Claims | undefined;
  /** The upstreams' headers that go back to the client. */
  readonly exposed: Record<string, string | string[]> = {};
  readonly #reads = new Map<string, Promise<Reading>>();
  readonly #remembered = new Map<unknown, unknown>();

  constructor({ headers, claims }: Identity) {
    this.headers = headers;
    this.claims = claims;
  }

  /** Sends a call. It resolves whatever the status, since fields that share a read may each expect another. */
  send(upstream: Upstream, call: Call): Promise<Reading> {
    return upstream.client.send(call).then(
      (answer) => this.#receive(upstream, answer),
      (error: unknown) => {
        if (error instanceof RequestError && error.code === "E_EXPECT" && error.answer) {
          return this.#receive(upstream, error.answer);
        }
        throw error;
      },
    );
  }

  /** Sends a call, unless this operation has sent the same one. */
  read(upstream: Upstream, call: Call): Promise<Reading> {
    const { definition, path, headers, body } = call;
    let key = `${upstream.name} ${definition.method} ${path}`;
    // The upstream's own headers are the same throughout an operation.
    if (definition.headers || body !== undefined) key += ` ${JSON.stringify(headers)} ${body}`;
    let reading = this.#reads.get(key);
    if (reading === undefined) {
      reading = this.send(upstream, call);
      this.#reads.set(key, reading);
    }
    return reading;
  }

  /** What `owner` keeps for the length of this operation, such as its loaders. */
  remember<T>(owner: unknown, create: () => T): T {
    if (!this.#remembered.has(owner)) this.#remembered.set(owner, create());
    return this.#remembered.get(owner) as T;
  }

  /** After a write, every read is made afresh. */
  forget(): void {
    this.#reads.clear();
    this.#remembered.clear();
  }

  #receive(upstream: Upstream, answer: Answer): Reading {
    for (const name of upstream.expose) {
      const value = answer.headers[name];
      if (value !== undefined)
        this.exposed[name] = name === "set-cookie" ? [this.exposed[name] ?? [], value].flat() : value;
    }
    return new Reading(answer, upstream.name);
  }
}
