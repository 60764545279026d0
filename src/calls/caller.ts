import type { Limits } from "../project/limits.ts";
import type { Answer } from "../request/answer.ts";
import { Cancellation } from "../request/cancellation.ts";
import type { Call } from "../request/definition.ts";
import { LimitError } from "../validate/limit-error.ts";
import { Reading } from "./reading.ts";
import { sendWithHeaders } from "./send.ts";
import type { Claims, ClientHeaders, Identity, Upstream } from "./upstream.ts";

export interface CallerOptions {
  readonly upstreams: ReadonlyMap<string, Upstream>;
  readonly limits: Pick<Limits, "calls">;
  /** Cancelled when the client leaves. */
  readonly cancellation?: Cancellation | undefined;
}

/** Makes the calls of one operation. Nothing that it remembers is seen by another. */
export class Caller implements Identity {
  readonly headers: ClientHeaders;
  readonly claims: Claims | undefined;
  readonly upstreams: ReadonlyMap<string, Upstream>;
  readonly cancellation: Cancellation;
  /** The upstreams' headers that go back to the client. */
  readonly exposed: Record<string, string | string[]> = {};
  readonly #mostCalls: number;
  readonly #reads = new Map<string, Promise<Reading>>();
  readonly #remembered = new Map<unknown, unknown>();
  #calls = 0;

  constructor({ headers, claims }: Identity, { upstreams, limits, cancellation }: CallerOptions) {
    this.headers = headers;
    this.claims = claims;
    this.upstreams = upstreams;
    this.cancellation = cancellation ?? new Cancellation();
    this.#mostCalls = limits.calls;
  }

  /** Sends a call. It resolves whatever the status, since fields that share a read may each expect another. */
  send(upstream: Upstream, call: Call, cancellation = this.cancellation): Promise<Reading> {
    if (++this.#calls > this.#mostCalls) {
      return Promise.reject(
        new LimitError("calls", `The operation needs more than ${this.#mostCalls} upstream calls.`),
      );
    }
    return sendWithHeaders(upstream, call, cancellation).then((answer) => this.#receive(upstream, answer));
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
      if (value === undefined) continue;
      this.exposed[name] = name === "set-cookie" ? [this.exposed[name] ?? [], value].flat() : value;
    }
    return new Reading(answer, upstream.name);
  }
}
