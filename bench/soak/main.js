import assert from "node:assert/strict";
import { formatNumber, printTable } from "../compare.js";
import { soak } from "./soak.js";

const CONNECTIONS = 200;
/** Two upstreams with 32 connections each, and what Node holds open for itself. */
const MOST_DESCRIPTORS = CONNECTIONS + 2 * 32 + 40;

const { samples, ...counts } = await soak({ connections: CONNECTIONS, requests: 60_000, phases: 6, seed: 1 });

printTable(
  `Soak, ${CONNECTIONS} connections`,
  Object.entries(counts).map(([count, value]) => ({ count, value: formatNumber(value) })),
);
printTable(
  "The gateway after each phase",
  samples.map(({ megabytes = 0, descriptors = 0 }, index) => ({
    phase: `${index + 1}`,
    MB: formatNumber(megabytes),
    descriptors: `${descriptors}`,
  })),
);

assert.deepEqual([counts.malformed, counts.foreign, counts.repeatedPosts], [0, 0, 0]);
// The first phases warm the heap up.
assert.ok(samples.at(-1).megabytes < samples[2].megabytes * 1.15, "Memory is still growing.");
assert.ok(samples.at(-1).descriptors <= MOST_DESCRIPTORS, "Sockets are left open.");
