import DataLoader from "dataloader";
import * as dldr from "dldr";
import * as dldrCache from "dldr/cache";
import * as sheafCache from "../../dist/loaders/cache.js";
import * as sheaf from "../../dist/loaders/index.js";

/** Each library at its fastest, as a function from a batch function and an optional Map to a `load(key)`. */
export const libraries = {
  sheaf(loadFn, cache) {
    return cache ? (key) => sheafCache.load(loadFn, cache, key) : (key) => sheaf.load(loadFn, key);
  },

  // Passing the key as its own identity spares dldr from working one out.
  dldr(loadFn, cache) {
    return cache ? (key) => dldrCache.load(loadFn, cache, key, key) : (key) => dldr.load(loadFn, key, key);
  },

  // One instance serves every batch. Without a cache it does not look for repeated keys, as the other two do.
  dataloader(loadFn, cache) {
    const loader = new DataLoader(loadFn, cache ? { cacheMap: cache } : { cache: false });
    return (key) => loader.load(key);
  },
};
