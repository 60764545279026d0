/** Answers each key, in the order given, with its value or with an Error that fails that key alone. */
export type LoadFn<K, V> = (keys: K[]) => readonly (V | Error)[] | PromiseLike<readonly (V | Error)[]>;

const CONTRACT = "A batch function must return an array with one value or Error for each key, in the keys' order";

// A batch leaves this map when it is sent, so nothing outlives the turn. A WeakMap would only be slower.
const openBatches = new Map<unknown, unknown>();

// Reacting to a settled promise takes the same queue as queueMicrotask, without Node's async resource for each call.
const settled = Promise.resolve();

/** The distinct keys that one batch function is asked for within one microtask turn. */
class Batch<K, V> {
  readonly #keys: K[] = [];
  readonly #slots = new Map<K, number>();

  /** One result for each slot. It never rejects: a failure of the whole batch fills every slot. */
  readonly results: Promise<readonly (V | Error)[]>;

  constructor(loadFn: LoadFn<K, V>) {
    this.results = settled.then(() => this.#send(loadFn));
  }

  /** Adds the key if it is new, and tells where in `results` its result will be. */
  add(key: K): number {
    let slot = this.#slots.get(key);
    if (slot === undefined) {
      slot = this.#keys.push(key) - 1;
      this.#slots.set(key, slot);
    }
    return slot;
  }

  async #send(loadFn: LoadFn<K, V>): Promise<readonly (V | Error)[]> {
    // Closed first, so that a batch function which loads through itself starts a new batch.
    openBatches.delete(loadFn);
    const count = this.#keys.length;
    try {
      return checkResults(await loadFn(this.#keys), count);
    } catch (thrown) {
      return new Array<Error>(count).fill(toError(thrown));
    }
  }
}

/** The batch that is collecting keys for this function, opened if there is none. */
export function batchFor<K, V>(loadFn: LoadFn<K, V>): Batch<K, V> {
  let batch = openBatches.get(loadFn) as Batch<K, V> | undefined;
  if (batch === undefined) {
    batch = new Batch(loadFn);
    openBatches.set(loadFn, batch);
  }
  return batch;
}

function checkResults<T>(results: readonly T[], count: number): readonly T[] {
  if (!Array.isArray(results)) {
    throw new TypeError(`${CONTRACT}, but it returned ${results === null ? "null" : typeof results}.`);
  }
  if (results.length !== count) {
    throw new TypeError(`${CONTRACT}, but it returned ${results.length} for ${count}.`);
  }
  return results;
}

// Only an Error marks a slot as failed; anything else that was thrown would pass for a value.
function toError(thrown: unknown): Error {
  if (thrown instanceof Error) return thrown;
  return new Error("A batch function failed with a value that is not an Error; see `cause`.", { cause: thrown });
}
