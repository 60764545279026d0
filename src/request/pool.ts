import type { Client as UndiciClient } from "undici";
import type { Exchange } from "./exchange.ts";
import { type Place, Queue } from "./queue.ts";
import type { Transport } from "./transport.ts";

export interface PoolOptions {
  readonly connections?: number;
  /** Calls that may wait for a connection. */
  readonly queue?: number;
}

/** An undici client holds one socket, and opens another when that one has closed. */
interface Connection {
  readonly client: UndiciClient;
  exchange: Exchange | undefined;
  idleSince: number;
}

/** More connections gave no more throughput, and a worse p99. */
const DEFAULT_CONNECTIONS = 32;
const DEFAULT_QUEUE = 10_000;

/**
 * Keep-alive connections to one upstream, and the exchanges that wait for one.
 * undici's own pool has no bound on its queue, and keeps an abandoned call until its turn comes.
 */
export class Pool {
  readonly #transport: Transport;
  readonly #maxConnections: number;
  readonly #maxWaiting: number;
  readonly #connections = new Set<Connection>();
  /** A stack: the connection that was used last is the least likely to have been closed. */
  readonly #idle: Connection[] = [];
  readonly #waiting = new Queue<Exchange>();
  #destroyed = false;

  constructor(transport: Transport, { connections = DEFAULT_CONNECTIONS, queue = DEFAULT_QUEUE }: PoolOptions) {
    this.#transport = transport;
    this.#maxConnections = connections;
    this.#maxWaiting = queue;
  }

  get destroyed(): boolean {
    return this.#destroyed;
  }

  get full(): boolean {
    return this.#waiting.length >= this.#maxWaiting && this.#idle.length === 0 && !this.#mayGrow();
  }

  /** Uses no socket that has been idle for `maxIdle` ms. Gives the exchange's place in the queue, if it has to wait. */
  dispatch(exchange: Exchange, maxIdle: number, urgent: boolean): Place<Exchange> | undefined {
    const idle = this.#idle.pop();
    if (idle && !isStale(idle, maxIdle)) {
      this.#send(idle, exchange);
      return undefined;
    }
    if (idle) this.#discard(idle);
    if (!this.#mayGrow()) return this.#waiting.push(exchange, urgent);
    this.#send(this.#open(), exchange);
    return undefined;
  }

  /** Takes an exchange out of the queue, and says whether it was still there. */
  withdraw(place: Place<Exchange>): boolean {
    return this.#waiting.remove(place);
  }

  async destroy(): Promise<void> {
    this.#destroyed = true;
    const closed = new Error("The client was closed.");
    while (this.#waiting.length > 0) this.#waiting.shift()?.onError(closed);
    await Promise.all([...this.#connections].map(({ client }) => client.destroy()));
  }

  #mayGrow(): boolean {
    return this.#connections.size < this.#maxConnections;
  }

  #open(): Connection {
    const client = this.#transport.open();
    const connection: Connection = { client, exchange: undefined, idleSince: 0 };
    this.#connections.add(connection);
    client.on("connect", () => connection.exchange?.onNewSocket());
    client.on("drain", () => this.#release(connection));
    // After a certificate for the wrong name, an undici client stays busy for ever.
    client.on("connectionError", () => this.#replace(connection));
    return connection;
  }

  #send(connection: Connection, exchange: Exchange): void {
    connection.exchange = exchange;
    const isFree = connection.client.dispatch(this.#transport.address(exchange.message), exchange);
    if (isFree) this.#release(connection);
  }

  #release(connection: Connection): void {
    if (!connection.exchange) return;
    connection.exchange = undefined;
    const next = this.#waiting.shift();
    if (next) {
      this.#send(connection, next);
    } else {
      connection.idleSince = performance.now();
      this.#idle.push(connection);
    }
  }

  #replace(connection: Connection): void {
    this.#discard(connection);
    const next = this.#waiting.shift();
    if (next) this.#send(this.#open(), next);
  }

  #discard(connection: Connection): void {
    connection.exchange = undefined;
    this.#connections.delete(connection);
    void connection.client.destroy();
  }
}

function isStale({ idleSince }: Connection, maxIdle: number): boolean {
  return maxIdle !== Number.POSITIVE_INFINITY && performance.now() - idleSince >= maxIdle;
}
