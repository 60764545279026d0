import fc from "fast-check";
import { expect, test } from "vitest";
import { findRepeats } from "../../loaders/repeats.ts";

test.each([
  ["share a long ending", ["a@example.com", "b@example.com"]],
  ["differ after the point", [1.25, 1.5]],
  ["differ beyond 32 bits", [1, 2 ** 32 + 1]],
  ["differ in type alone", [1, "1", 1n, {}, {}]],
])("keys that %s are distinct", (_, keys) => {
  expect(findRepeats(keys)).toBeUndefined();
});

test.each([0, -1, "", Number.NaN, undefined])("finds a repeat of %o", (key) => {
  expect(findRepeats([key, "other", key])).toEqual({ distinct: [key, "other"], places: [0, 1, 0] });
});

test("finds one repeat among any number of distinct keys", () => {
  const distinctKeys = fc.uniqueArray(fc.oneof(fc.integer(), fc.string()), { minLength: 1, size: "medium" });
  const property = fc.property(distinctKeys, fc.nat(), (distinct, pick) => {
    const repeated = pick % distinct.length;
    expect(findRepeats(distinct)).toBeUndefined();
    expect(findRepeats([...distinct, distinct[repeated]])).toEqual({
      distinct,
      places: [...distinct.keys(), repeated],
    });
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});
