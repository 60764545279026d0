import type { Caller } from "../../calls/caller.ts";
import { toClientError } from "../../calls/client-error.ts";
import { readPath, type ValuePath } from "../../json/path.ts";
import type { Call, Values } from "../../request/definition.ts";
import { textOf } from "../templates/text.ts";
import { callFor, type Endpoint, fetchValue } from "./endpoint.ts";
import type { Variable } from "./variables.ts";

/** Common proxies and servers refuse URLs from about 4 KB on. */
const MOST_URL_BYTES = 4000;

export interface Batching {
  readonly by: Variable;
  readonly match: ValuePath;
  readonly max: number;
}

/** All the rows that hold a key, or why they could not be loaded. */
export type Rows = readonly unknown[] | Error;

interface Entry {
  /** The key as the parent held it, which is how a body sends it. */
  readonly value: unknown;
  rows: unknown[] | Error;
  loading: Promise<void> | undefined;
}

interface Options {
  readonly endpoint: Endpoint;
  readonly batching: Batching;
  readonly caller: Caller;
  /** Every variable but the keys. */
  readonly values: Values;
}

/** Loads rows by key for one field of one operation. Each key is asked for once. */
export class BatchLoader {
  readonly #options: Options;
  readonly #entries = new Map<string, Entry>();

  constructor(options: Options) {
    this.#options = options;
  }

  /** Gives the text by which `load` knows this key. */
  note(value: unknown): string {
    const key = textOf(value);
    if (!this.#entries.has(key)) this.#entries.set(key, { value, rows: [], loading: undefined });
    return key;
  }

  readonly load = async (keys: readonly string[]): Promise<Rows[]> => {
    const entries = keys.map((key) => this.#entries.get(key) as Entry);
    const fresh = entries.filter(({ loading }) => loading === undefined);
    for (let sent = 0; sent < fresh.length; ) sent += this.#send(fresh.slice(sent, sent + this.#options.batching.max));
    for (const loading of new Set(entries.map((entry) => entry.loading))) await loading;
    return entries.map(({ rows }) => rows);
  };

  /** Starts a call for as many of `candidates` as its URL can hold, and tells how many that was. */
  #send(candidates: readonly Entry[]): number {
    const { endpoint, caller } = this.#options;
    let entries = candidates;
    let answer: Promise<unknown>;
    try {
      let call = this.#callFor(entries);
      if (!this.#fits(call)) {
        entries = candidates.slice(0, this.#mostThatFit(candidates));
        call = this.#callFor(entries);
      }
      answer = fetchValue(endpoint, caller, call);
    } catch (error) {
      answer = Promise.resolve(toClientError(error));
    }
    const loading: Promise<void> = answer.then((rows) => this.#match(entries, rows ?? [], loading));
    for (const entry of entries) entry.loading = loading;
    return entries.length;
  }

  #callFor(entries: readonly Entry[]): Call {
    const { endpoint, batching, caller, values } = this.#options;
    return callFor(endpoint, caller, { ...values, [batching.by.name]: entries.map(({ value }) => value) });
  }

  #fits({ path }: Call): boolean {
    return this.#options.endpoint.upstream.url.length + path.length <= MOST_URL_BYTES;
  }

  /** At least one: a single key that is too long is the upstream's to refuse. */
  #mostThatFit(entries: readonly Entry[]): number {
    let [fits, tooMany] = [1, entries.length];
    while (tooMany - fits > 1) {
      const middle = (fits + tooMany) >> 1;
      if (this.#fits(this.#callFor(entries.slice(0, middle)))) fits = middle;
      else tooMany = middle;
    }
    return fits;
  }

  #match(entries: readonly Entry[], rows: unknown, loading: Promise<void>): void {
    if (!Array.isArray(rows)) {
      const error = rows instanceof Error ? rows : new Error(NOT_A_LIST);
      for (const entry of entries) entry.rows = error;
      return;
    }
    for (const row of rows) {
      const held = readPath(row, this.#options.batching.match);
      for (const key of Array.isArray(held) ? new Set(held) : [held]) {
        const entry = key == null ? undefined : this.#entries.get(textOf(key));
        // An upstream may return more than it was asked for. Those rows belong to their own call.
        if (entry?.loading === loading && Array.isArray(entry.rows)) entry.rows.push(row);
      }
    }
  }
}

const NOT_A_LIST =
  "A batched call must answer with a list of rows. If the list is in an envelope, name it with `select`.";
