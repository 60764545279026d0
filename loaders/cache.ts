import { batchFor, type LoadFn } from "./batch.ts";
import { load as loadUncached } from "./index.ts";

/** A Map, an LRU or the like. Loads store promises in it; to prime it, store a plain value. */
export interface MapLike<K, V> {
  get(key: K): V | Promise<V> | undefined;
  set(key: K, value: Promise<V>): unknown;
  delete(key: K): unknown;
}

/**
 * Loads one key through `cache`, which keeps values and loads in flight, but never a failure.
 * Without a cache nothing is kept, since a default one would hand one caller's values to the next.
 */
export function load<K, V>(loadFn: LoadFn<K, V>, cache: MapLike<K, NoInfer<V>> | undefined, key: K): Promise<V> {
  if (cache === undefined) return loadUncached(loadFn, key);
  const cached = cache.get(key);
  return cached === undefined ? loadInto(cache, loadFn, key) : Promise.resolve(cached);
}

function loadInto<K, V>(cache: MapLike<K, V>, loadFn: LoadFn<K, V>, key: K): Promise<V> {
  const batch = batchFor(loadFn);
  const slot = batch.add(key);
  const loading: Promise<V> = batch.results.then((results) => {
    const result = results[slot];
    if (!(result instanceof Error)) return result as V;
    // The entry may have been replaced meanwhile, and the newer one has not failed.
    if (cache.get(key) === loading) cache.delete(key);
    throw result;
  });
  cache.set(key, loading);
  return loading;
}
