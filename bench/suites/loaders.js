import { once } from "node:events";
import { Worker } from "node:worker_threads";
import { compare, formatNumber, formatRatio, printTable } from "../compare.js";

const LIBRARIES = ["sheaf", "dldr", "dataloader"];
const SIZES = [3, 100, 10_000];
const MODES = { uncached: "no cache", cold: "a cache that starts empty", warm: "a cache that holds every key" };

// A thread for each measurement, so that no library runs on a heap or on compiled code that another has shaped.
async function measure(workerData) {
  const worker = new Worker(new URL("../loaders/measure.js", import.meta.url), { workerData });
  const [[result]] = await Promise.all([once(worker, "message"), once(worker, "exit")]);
  return result;
}

export async function run({ rounds = 5, seconds = 0.3 }) {
  for (const [mode, description] of Object.entries(MODES)) {
    const rows = [];
    for (const size of SIZES) {
      const results = await compare(LIBRARIES, rounds, (library) => measure({ library, mode, size, seconds }));
      const [sheaf, ...peers] = results;
      const cells = results.map(({ name, rate, spread }) => [name, `${formatNumber(rate)} (${spread})`]);
      rows.push({ keys: formatNumber(size), ...Object.fromEntries(cells), "÷ best peer": formatRatio(sheaf, peers) });
    }
    printTable(`Loaders with ${description}: thousands of keys a second, median (slowest–fastest round)`, rows);
  }
}
