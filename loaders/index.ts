import { batchFor, type LoadFn } from "./batch.ts";

export type { LoadFn };

/**
 * Loads one key. The distinct keys asked of `loadFn` within one microtask turn reach it in one call, in first-seen
 * order. Keys are compared as a Map compares them.
 */
export function load<K, V>(loadFn: LoadFn<K, V>, key: K): Promise<V> {
  return batchFor(loadFn).load(key);
}

/**
 * Loads many keys with one promise, in the same batch as `load`. It never rejects: a key that failed has its Error
 * in its place.
 */
export function loadMany<K, V>(loadFn: LoadFn<K, V>, keys: readonly K[]): Promise<(V | Error)[]> {
  return keys.length === 0 ? Promise.resolve([]) : batchFor(loadFn).loadMany(keys);
}
