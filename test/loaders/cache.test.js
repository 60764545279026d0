import Cache from "tmp-cache";
import { describe, expect, test } from "vitest";
import { ExpiringCache, load } from "../../loaders/cache.ts";
import { load as loadUncached } from "../../loaders/index.ts";
import { failure, recording, settle, shout } from "./recording.js";

test("sends only the keys that the cache lacks, in the same batch as uncached loads", async () => {
  const { loadFn, batches } = recording(shout);
  const cache = new Map();
  await load(loadFn, cache, "a");
  const loads = [load(loadFn, cache, "a"), load(loadFn, cache, "b"), loadUncached(loadFn, "c")];
  expect(await Promise.all(loads)).toEqual(["A", "B", "C"]);
  expect(batches).toEqual([["a"], ["b", "c"]]);
});

test("joins a load that is still in flight", async () => {
  const { loadFn, batches } = recording((keys) => new Promise((resolve) => setImmediate(resolve, keys)));
  const cache = new Map();
  const first = load(loadFn, cache, "a");
  await Promise.resolve();
  expect(batches).toEqual([["a"]]);
  expect(await Promise.all([first, load(loadFn, cache, "a")])).toEqual(["a", "a"]);
  expect(batches).toEqual([["a"]]);
});

test("remembers a value of undefined", async () => {
  const { loadFn, batches } = recording(() => [undefined]);
  const cache = new Map();
  expect([await load(loadFn, cache, "a"), await load(loadFn, cache, "a")]).toEqual([undefined, undefined]);
  expect(batches).toEqual([["a"]]);
});

test("answers from a primed cache, falsy values too", async () => {
  const cache = new Map(Object.entries({ a: 0, b: null }));
  expect(await Promise.all([load(shout, cache, "a"), load(shout, cache, "b")])).toEqual([0, null]);
});

test("forgets a failed key before its caller hears of it", async () => {
  const cache = new Map();
  const loads = [load(shout, cache, "a"), load(shout, cache, "bad").catch(() => [...cache.keys()])];
  expect(await Promise.all(loads)).toEqual(["A", ["a"]]);
});

test("forgets every key of a failed batch, in every cache", async () => {
  const down = () => Promise.reject(failure);
  const caches = [new Map(), new Map()];
  const outcomes = await settle(caches.map((cache) => load(down, cache, "a")));
  expect(outcomes).toEqual([{ rejected: failure }, { rejected: failure }]);
  expect(caches).toEqual([new Map(), new Map()]);
});

test("keeps an entry that replaced a load which then failed", async () => {
  const cache = new Map();
  const failing = load(shout, cache, "bad");
  cache.set("bad", "newer");
  await expect(failing).rejects.toBe(failure);
  expect(await load(shout, cache, "bad")).toBe("newer");
});

test("keeps nothing when it is given no cache", async () => {
  const { loadFn, batches } = recording(shout);
  await load(loadFn, undefined, "a");
  await load(loadFn, undefined, "a");
  expect(batches).toEqual([["a"], ["a"]]);
});

test("loads again what an LRU cache has evicted", async () => {
  const { loadFn, batches } = recording(shout);
  const cache = new Cache(2);
  for (const key of ["a", "b", "a", "c", "a", "b"]) await load(loadFn, cache, key);
  expect(batches).toEqual([["a"], ["b"], ["c"], ["b"]]);
});

test("forgets the failed keys even when the batch function empties its array", async () => {
  const cache = new Map();
  const draining = (keys) => shout(keys.splice(0));
  await settle([loadUncached(draining, "c"), load(draining, cache, "bad"), load(draining, cache, "a")]);
  expect([...cache.keys()]).toEqual(["a"]);
});

describe.each([
  ["Map", () => new Map()],
  ["tmp-cache", () => new Cache({ max: 10, maxAge: 60_000 })],
  ["ExpiringCache", () => new ExpiringCache({ max: 10, maxAge: 60_000 })],
])("%s", (_, create) => {
  test("keeps values and never a failure", async () => {
    const { loadFn, batches } = recording(shout);
    const cache = create();
    const loadBoth = () => settle([load(loadFn, cache, "a"), load(loadFn, cache, "bad")]);
    expect([await loadBoth(), await loadBoth()]).toEqual(Array(2).fill(["A", { rejected: failure }]));
    expect(batches).toEqual([["a", "bad"], ["bad"]]);
  });

  test("is primed with set, and cleared with delete or clear", async () => {
    const cache = create().set("a", "primed").set("b", "primed");
    const loadBoth = () => Promise.all([load(shout, cache, "a"), load(shout, cache, "b")]);
    expect(await loadBoth()).toEqual(["primed", "primed"]);
    cache.delete("a");
    expect(await loadBoth()).toEqual(["A", "primed"]);
    cache.clear();
    expect(await loadBoth()).toEqual(["A", "B"]);
  });

  test("does not take back a load that was cleared in flight", async () => {
    const cache = create();
    const loading = load(shout, cache, "a");
    cache.clear();
    expect([await loading, cache.get("a")]).toEqual(["A", undefined]);
  });
});
