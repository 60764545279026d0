import { expect, onTestFinished, test, vi } from "vitest";
import { ExpiringCache, load } from "../../loaders/cache.ts";
import { recording, shout } from "./recording.js";

test("an entry expires on time, however often it is read", async () => {
  vi.useFakeTimers({ toFake: ["performance"] });
  onTestFinished(() => vi.useRealTimers());
  const { loadFn, batches } = recording(shout);
  const cache = new ExpiringCache({ max: 10, maxAge: 100 });
  const sent = [];
  for (const wait of [0, 50, 49, 1, 99, 1]) {
    vi.advanceTimersByTime(wait);
    await load(loadFn, cache, "a");
    sent.push(batches.length);
  }
  expect(sent).toEqual([1, 1, 1, 2, 2, 3]);
});

test("the entry that was used longest ago makes room", () => {
  const cache = new ExpiringCache({ max: 2, maxAge: Infinity }).set("a", 1).set("b", 2);
  cache.get("a");
  cache.set("c", 3).set("c", 4);
  expect(["a", "b", "c"].map((key) => cache.get(key))).toEqual([1, undefined, 4]);
});

test.each([
  [{ maxAge: 1 }, "max must be a whole number above 0, but it is undefined"],
  [{ max: 0, maxAge: 1 }, "max must be a whole number above 0, but it is 0"],
  [{ max: 1, maxAge: Number.NaN }, "maxAge must be milliseconds above 0, but it is NaN"],
  [{ max: 1, maxAge: "60" }, 'maxAge must be milliseconds above 0, but it is "60"'],
])("refuses the bounds %o", (options, problem) => {
  expect(() => new ExpiringCache(options)).toThrow(new RangeError(`An ExpiringCache's ${problem}.`));
});
