import { readPath, type ValuePath } from "../json/path.ts";
import { textOf } from "../json/text.ts";
import type { BulkCall } from "../request/route.ts";
import { toClientError } from "./client-error.ts";

/** Common proxies and servers refuse URLs from about 4 KB on. */
const MOST_URL_BYTES = 4000;

const NOT_A_LIST =
  "A batched call must answer with a list of rows. If the list is in an envelope, name it with `select`.";

export interface Key {
  /** What the key is compared by, so that `1` matches `"1"`. */
  readonly text: string;
  /** The key as it was given, which is how a body sends it. */
  readonly value: unknown;
}

/** All the rows that hold a key, or why they could not be loaded. */
export type Rows = readonly unknown[] | Error;

/** Gives the rows of each of some distinct keys. */
export type FetchRows = (keys: readonly Key[]) => Promise<readonly Rows[]>;

/** An endpoint that takes many keys. */
export interface Bulk {
  /** Where each row holds its key. */
  readonly match: ValuePath;
  /** Keys per call. */
  readonly max: number;
  callFor(keys: unknown[]): BulkCall;
}

let keysInCall: number | undefined;

/** How many keys the call that is being started holds, if it is a batch. It is set only while `send()` is on the stack. */
export function keysBeingSent(): number | undefined {
  return keysInCall;
}

function send(call: BulkCall, keys: number): Promise<unknown> {
  keysInCall = keys;
  try {
    return call.send();
  } finally {
    keysInCall = undefined;
  }
}

/** Asks for keys in as few calls as hold them, filling each before the next. */
export function fetchRows(bulk: Bulk, keys: readonly Key[]): Promise<readonly Rows[]> {
  const calls: Promise<Rows[]>[] = [];
  for (let sent = 0; sent < keys.length; ) {
    const { taken, answer } = sendFirst(bulk, keys.slice(sent, sent + bulk.max));
    const match = (rows: unknown): Rows[] => matchRows(bulk.match, taken, rows ?? []);
    calls.push(answer.then(match, (error) => match(toClientError(error))));
    sent += taken.length;
  }
  return calls.length === 1 && calls[0] ? calls[0] : Promise.all(calls).then((parts) => parts.flat());
}

/** Starts a call for as many of the keys as its URL can hold. */
function sendFirst(bulk: Bulk, keys: readonly Key[]): { taken: readonly Key[]; answer: Promise<unknown> } {
  const callFor = (count: number): BulkCall => bulk.callFor(keys.slice(0, count).map(({ value }) => value));
  try {
    const whole = callFor(keys.length);
    if (whole.urlLength <= MOST_URL_BYTES) return { taken: keys, answer: send(whole, keys.length) };
    // At least one: a single key that is too long is the upstream's to refuse.
    let [fits, tooMany] = [1, keys.length];
    while (tooMany - fits > 1) {
      const middle = (fits + tooMany) >> 1;
      if (callFor(middle).urlLength <= MOST_URL_BYTES) fits = middle;
      else tooMany = middle;
    }
    return { taken: keys.slice(0, fits), answer: send(callFor(fits), fits) };
  } catch (error) {
    return { taken: keys, answer: Promise.reject(error) };
  }
}

function matchRows(match: ValuePath, keys: readonly Key[], rows: unknown): Rows[] {
  if (!Array.isArray(rows))
    return new Array<Rows>(keys.length).fill(rows instanceof Error ? rows : new Error(NOT_A_LIST));
  const byKey = new Map<string, unknown[]>();
  for (const { text } of keys) byKey.set(text, []);
  for (const row of rows) {
    const held = readPath(row, match);
    if (Array.isArray(held)) for (const text of new Set(held.map(textOf))) byKey.get(text)?.push(row);
    else if (held != null) byKey.get(textOf(held))?.push(row);
  }
  return [...byKey.values()];
}
