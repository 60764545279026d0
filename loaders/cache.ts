import { batchFor, type LoadFn, type MapLike } from "./batch.ts";

export { ExpiringCache, type ExpiringCacheOptions } from "./expiring-cache.ts";
export type { MapLike };

/**
 * Loads one key through `cache`, which keeps values and loads in flight, but never a failure.
 * Without a cache nothing is kept, since a default one would hand one caller's values to the next.
 */
export function load<K, V>(loadFn: LoadFn<K, V>, cache: MapLike<K, NoInfer<V>> | undefined, key: K): Promise<V> {
  if (cache === undefined) return batchFor(loadFn).load(key);
  const cached = cache.get(key);
  if (cached instanceof Promise) return cached;
  return cached === undefined ? batchFor(loadFn).loadInto(cache, key) : Promise.resolve(cached);
}
