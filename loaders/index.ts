import { batchFor, type LoadFn } from "./batch.ts";

export type { LoadFn };

/**
 * Loads one key. The distinct keys asked of `loadFn` within one microtask turn reach it in one call, in first-seen
 * order. Keys are compared as a Map compares them.
 */
export function load<K, V>(loadFn: LoadFn<K, V>, key: K): Promise<V> {
  const batch = batchFor(loadFn);
  const slot = batch.add(key);
  return batch.results.then((results) => {
    const result = results[slot];
    if (result instanceof Error) throw result;
    return result as V;
  });
}

/**
 * Loads many keys with one promise, in the same batch as `load`. It never rejects: a key that failed has its Error
 * in its place.
 */
export function loadMany<K, V>(loadFn: LoadFn<K, V>, keys: readonly K[]): Promise<(V | Error)[]> {
  if (keys.length === 0) return Promise.resolve([]);
  const batch = batchFor(loadFn);
  const slots = keys.map((key) => batch.add(key));
  return batch.results.then((results) => slots.map((slot) => results[slot] as V | Error));
}
