import { expect, test } from "vitest";
import { soak } from "../../bench/soak/soak.js";

test("through resets, stalls, garbage and restarts, every answer is well formed and the caller's own", async () => {
  const outcome = await soak({ connections: 50, requests: 1500, phases: 2, seed: 7 });
  expect(outcome).toMatchObject({ requests: 1500, restarts: 2, malformed: 0, foreign: 0, repeatedPosts: 0 });
  expect(outcome.withErrors).toBeGreaterThan(10);
  expect(outcome.withErrors).toBeLessThan(1400);
}, 90_000);
