import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { load, loadMany } from "../../loaders/index.ts";
import { failure, recording, settle, shout } from "./recording.js";

const CONTRACT = "A batch function must return an array with one value or Error for each key, in the keys' order";

describe("load", () => {
  test("sends the distinct keys of one turn together, and remembers nothing afterwards", async () => {
    const { loadFn, batches } = recording(shout);
    expect(await Promise.all(["b", "a", "b"].map((key) => load(loadFn, key)))).toEqual(["B", "A", "B"]);
    expect(await load(loadFn, "a")).toBe("A");
    expect(batches).toEqual([["b", "a"], ["a"]]);
  });

  test("keeps the batches of different functions apart", async () => {
    const [one, other] = [recording(shout), recording((keys) => keys)];
    const loads = [load(one.loadFn, "a"), load(other.loadFn, "a"), load(one.loadFn, "b")];
    expect(await Promise.all(loads)).toEqual(["A", "a", "B"]);
    expect([one.batches, other.batches]).toEqual([[["a", "b"]], [["a"]]]);
  });

  test("opens a new batch for a function whose batch has just been sent", async () => {
    const other = recording(shout);
    const chained = (keys) => loadMany(other.loadFn, keys);
    const loads = [load(other.loadFn, "a"), load(chained, "b"), load(other.loadFn, "c")];
    expect(await Promise.all(loads)).toEqual(["A", "B", "C"]);
    expect(other.batches).toEqual([["a", "c"], ["b"]]);
  });

  test("fails only the key whose result is an Error", async () => {
    expect(await settle(["a", "bad", "b"].map((key) => load(shout, key)))).toEqual(["A", { rejected: failure }, "B"]);
  });

  test("gathers the loads that follow from one batch into the next", async () => {
    const { loadFn, batches } = recording(shout);
    await Promise.all(["a", "b"].map(async (key) => load(loadFn, `${await load(loadFn, key)}x`)));
    expect(batches).toEqual([
      ["a", "b"],
      ["Ax", "Bx"],
    ]);
  });

  test("lets a batch function load through itself", async () => {
    const factorials = (keys) =>
      Promise.all(keys.map(async (n) => (n === 0 ? 1 : n * (await load(factorials, n - 1)))));
    expect(await loadMany(factorials, [3, 4])).toEqual([6, 24]);
  });

  test("lets a batch function use up its array of keys", async () => {
    const draining = (keys) => shout(keys.splice(0));
    expect(await loadMany(draining, ["a", "b"])).toEqual(["A", "B"]);
    expect(await loadMany(draining, ["a", "b", "a"])).toEqual(["A", "B", "A"]);
  });
});

describe("loadMany", () => {
  test("joins the batch of load, and leaves an Error in its key's place", async () => {
    const { loadFn, batches } = recording(shout);
    const loads = [load(loadFn, "b"), loadMany(loadFn, ["a", "bad", "b", "a"]), load(loadFn, "c")];
    expect(await Promise.all(loads)).toEqual(["B", ["A", failure, "B", "A"], "C"]);
    expect(batches).toEqual([["b", "a", "bad", "c"]]);
  });

  test("sends nothing for no keys", async () => {
    const { loadFn, batches } = recording(shout);
    expect([await loadMany(loadFn, []), batches]).toEqual([[], []]);
  });

  test("reads its keys at once, so that the caller may reuse the array", async () => {
    const keys = ["a", "b"];
    const loads = [loadMany(shout, keys), load(shout, "c")];
    keys.length = 0;
    expect(await Promise.all(loads)).toEqual([["A", "B"], "C"]);
  });

  test("takes more keys than a call can have arguments", async () => {
    const keys = Array.from({ length: 200_000 }, (_, index) => index);
    expect(await loadMany((batch) => batch, keys)).toEqual(keys);
  });
});

const throwAtOnce = () => {
  throw failure;
};

test.each([
  ["throws at once", throwAtOnce, failure],
  ["rejects", () => Promise.reject(failure), failure],
  ["returns too few", async () => [1], new TypeError(`${CONTRACT}, but it returned 1 for 2.`)],
  ["returns too many", () => [1, 2, 3], new TypeError(`${CONTRACT}, but it returned 3 for 2.`)],
  ["returns nothing", async () => {}, new TypeError(`${CONTRACT}, but it returned undefined.`)],
  ["returns a string", () => "ab", new TypeError(`${CONTRACT}, but it returned string.`)],
  [
    "rejects with a string",
    () => Promise.reject("down"),
    new Error("A batch function failed with a value that is not an Error; see `cause`.", { cause: "down" }),
  ],
])("a batch function that %s fails every key", async (_, broken, error) => {
  const outcomes = await settle([load(broken, "a"), loadMany(broken, ["b", "a"])]);
  expect(outcomes).toEqual([{ rejected: error }, [error, error]]);
});

test("any mix of loads compares keys as a Map does, and gives each caller its own results", async () => {
  const key = fc.oneof(fc.nat(30), fc.constantFrom("1", "__proto__", Number.NaN, undefined, null, 1n, {}, {}));
  const asks = fc.array(fc.oneof(key, fc.array(key)), { minLength: 1 });
  const property = fc.asyncProperty(key, asks, async (first, rest) => {
    const all = [first, ...rest];
    const { loadFn, batches } = recording((keys) => keys);
    const results = await Promise.all(all.map((ask) => (Array.isArray(ask) ? loadMany : load)(loadFn, ask)));
    expect(results).toStrictEqual(all);
    expect(batches).toStrictEqual([[...new Set(all.flat())]]);
  });
  await fc.assert(property, { seed: 1, numRuns: 300 });
});
