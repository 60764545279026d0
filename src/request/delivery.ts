import type { Dispatcher } from "undici";
import type { BaseUrl } from "./base-url.ts";
import type { Cancellable, Cancellation } from "./cancellation.ts";
import type { RequestDefinition } from "./definition.ts";
import { Exchange, type ExchangeListener, type Message } from "./exchange.ts";
import type { Answer } from "./received-answer.ts";
import { redirect } from "./redirect.ts";
import { type Failure, RequestError } from "./request-error.ts";
import { retryDelay } from "./retry.ts";
import { StreamedExchange } from "./streamed-exchange.ts";

/** What all the calls to one upstream share. */
export interface Upstream {
  readonly name: string;
  readonly base: BaseUrl;
  readonly timeout: number;
  readonly retries: number;
  readonly maxBytes: number;
  readonly pool: Pick<Dispatcher, "dispatch">;
}

/** Whoever waits for a call. */
export interface Caller {
  readonly resolve: (answer: Answer) => void;
  readonly reject: (error: RequestError) => void;
  readonly cancellation: Cancellation | undefined;
}

/** Node runs a timer with a longer delay at once. */
const LONGEST_TIMER = 2 ** 31 - 1;

/**
 * Sees one call through to its end. A call is one or more attempts, each under its own timeout;
 * an attempt is one exchange, or two when it is redirected. Callbacks join them, so a call costs a single promise.
 */
export class Delivery implements ExchangeListener, Cancellable {
  readonly #upstream: Upstream;
  readonly #definition: RequestDefinition;
  readonly #message: Message;
  readonly #caller: Caller;
  readonly #timeout: number;
  #retriesMade = 0;
  #exchange: Exchange | undefined;
  /** The attempt's deadline, or the pause before the next attempt. */
  #timer: NodeJS.Timeout | undefined;

  constructor(upstream: Upstream, definition: RequestDefinition, message: Message, caller: Caller) {
    this.#upstream = upstream;
    this.#definition = definition;
    this.#message = message;
    this.#caller = caller;
    this.#timeout = Math.min(definition.timeout ?? upstream.timeout, LONGEST_TIMER);
  }

  start(): void {
    const { cancellation } = this.#caller;
    cancellation?.watch(this);
    if (!cancellation?.cancelled) this.#attempt();
  }

  cancel(reason: unknown): void {
    this.#giveUp({ code: "E_ERROR", problem: "was not waited for: the call was cancelled", cause: reason });
  }

  onAnswer(answer: Answer, sent: Message): void {
    try {
      if (this.#definition.accepts(answer.status)) this.#succeed(answer);
      else this.#followOrRefuse(answer, sent);
    } catch (cause) {
      // `accepts` may be a user's code, and undici would swallow what it throws.
      this.#giveUp({ code: "E_ERROR", problem: "sent an answer that could not be checked", answer, cause });
    }
  }

  onFailure(failure: Failure): void {
    const { repeatable, retryInterval, retries = this.#upstream.retries } = this.#definition;
    const mayRetry = repeatable && this.#retriesMade < retries;
    const delay = mayRetry ? retryDelay(failure, this.#retriesMade, this.#timeout, retryInterval) : undefined;
    if (delay === undefined) this.#giveUp(failure);
    else this.#retryAfter(delay);
  }

  #attempt(): void {
    this.#timer = setTimeout(() => this.#timeOut(), this.#timeout);
    this.#send(this.#message);
  }

  #send(message: Message): void {
    const upstream = this.#upstream;
    const { stream, accepts } = this.#definition;
    this.#exchange = stream
      ? new StreamedExchange(message, this, { upstream, accepts, cancellation: this.#caller.cancellation })
      : new Exchange(message, upstream.maxBytes, this);
    upstream.pool.dispatch(message, this.#exchange);
  }

  #followOrRefuse(answer: Answer, sent: Message): void {
    const next = sent === this.#message ? redirect(sent, answer, this.#upstream.base) : undefined;
    if (next) this.#send(next);
    else this.onFailure({ code: "E_EXPECT", problem: `answered with status ${answer.status}`, answer });
  }

  #retryAfter(delay: number): void {
    clearTimeout(this.#timer);
    this.#retriesMade++;
    this.#timer = setTimeout(() => this.#attempt(), Math.min(delay, LONGEST_TIMER));
  }

  #timeOut(): void {
    this.#giveUp({ code: "E_TIMEOUT", problem: `did not answer within ${this.#timeout} ms` });
  }

  #succeed(answer: Answer): void {
    this.#end();
    this.#caller.resolve(answer);
  }

  #giveUp(failure: Failure): void {
    this.#end();
    this.#exchange?.abandon();
    this.#caller.reject(new RequestError(this.#upstream.name, failure));
  }

  #end(): void {
    clearTimeout(this.#timer);
    this.#caller.cancellation?.unwatch(this);
  }
}
