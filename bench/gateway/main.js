// The part of the gateway suite that runs inside the network namespace.
import { compare, formatNumber, formatRatio, printTable } from "../compare.js";
import { explainFailure } from "../setup.js";
import { measure } from "./measure.js";
import { assertLoopbackOnly } from "./network.js";
import { servers } from "./servers.js";
import { startUpstream } from "./upstream.js";
import { workloads } from "./workloads.js";
import { CONNECTIONS } from "./wrk.js";

function toRow(result, results) {
  const withRole = (role) => results.filter(({ name }) => servers[name].role === role);
  return {
    server: result.name,
    "requests/s": formatNumber(result.rate),
    spread: result.spread,
    "÷ best peer": formatRatio(result, withRole("peer")),
    "÷ limit": formatRatio(result, withRole("limit")),
    "p99 ms": formatNumber(result.p99),
    "calls/request": formatNumber(result.calls, 2),
    MB: formatNumber(result.megabytes),
  };
}

async function runWorkload(name, plan) {
  const workload = workloads[name];
  const names = plan.servers.filter((server) => servers[server].suits?.(workload) ?? true);
  if (names.length === 0) return;
  const results = await compare(names, plan.rounds, (server) => measure(servers[server], workload, plan.seconds));
  const rows = results.map((result) => toRow(result, results));
  printTable(`${name}: ${workload.title} (${CONNECTIONS} connections, ${plan.rounds} × ${plan.seconds} s)`, rows);
  for (const server of names) {
    const note = servers[server].note?.(workload);
    if (note) console.log(`\n${server}: ${note}`);
  }
}

async function main(plan) {
  assertLoopbackOnly();
  const upstream = await startUpstream();
  try {
    for (const name of plan.workloads) await runWorkload(name, plan);
  } finally {
    await upstream.stop();
  }
}

// A signal would otherwise skip the exit handlers, which stop the servers and remove their files.
for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => process.exit(1));

await main(JSON.parse(process.argv[2])).catch(explainFailure);
