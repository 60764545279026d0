// Times one library on batches of distinct keys, with one `load` for each key.
import assert from "node:assert/strict";
import { parentPort, workerData } from "node:worker_threads";
import { libraries } from "./libraries.js";

const KEYS_BETWEEN_CLOCK_READS = 1000;

const { library, mode, size, seconds } = workerData;
const keys = Array.from({ length: size }, (_, index) => `key-${index}`);
const cache = mode === "uncached" ? undefined : new Map();
let batches = 0;

const load = libraries[library](async (batch) => {
  batches++;
  return batch.map((key) => key.length);
}, cache);

function loadAll() {
  if (mode === "cold") cache.clear();
  return Promise.all(keys.map(load));
}

async function keysPerMillisecond(duration) {
  const start = performance.now();
  let loaded = 0;
  while (performance.now() - start < duration * 1000) {
    for (const goal = loaded + KEYS_BETWEEN_CLOCK_READS; loaded < goal; loaded += size) await loadAll();
  }
  return loaded / (performance.now() - start);
}

const expected = keys.map((key) => key.length);
assert.deepEqual([await loadAll(), await loadAll()], [expected, expected], `${library} gave wrong values`);
assert.equal(batches, mode === "warm" ? 1 : 2, `${library} sent ${batches} batches`);

await keysPerMillisecond(seconds / 2);
parentPort.postMessage({ rate: await keysPerMillisecond(seconds) });
