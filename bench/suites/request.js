import { spawn } from "node:child_process";
import { once } from "node:events";
import { createRequire } from "node:module";
import { Get, JinFrame, Param, Query } from "../../dist/src/request/index.js";
import { compare, formatNumber, formatRatio, printTable } from "../compare.js";
import { posts, users } from "../gateway/data.js";

// The copy that Sheaf itself uses.
const { request } = createRequire(new URL("../../package.json", import.meta.url))("undici");

const ANSWERS = { user: JSON.stringify(users[0]), posts: JSON.stringify(posts) };
const CONCURRENT_CALLS = 16;

// A process of its own, so that its CPU time is not counted as the client's.
const UPSTREAM = `
  const answers = JSON.parse(process.argv[1]);
  const server = require("node:http").createServer((request, response) => {
    response.setHeader("content-type", "application/json").end(answers[request.url.split(/[/?]/)[1]]);
  });
  server.listen(0, "127.0.0.1", () => process.send(server.address().port));
  process.on("disconnect", () => process.exit());
`;

export async function run({ rounds = 5, seconds = 1 }) {
  const stdio = ["ignore", "inherit", "inherit", "ipc"];
  const upstream = spawn(process.execPath, ["-e", UPSTREAM, JSON.stringify(ANSWERS)], { stdio });
  try {
    const [port] = await once(upstream, "message");
    const rows = [];
    for (const [kind, text] of Object.entries(ANSWERS)) {
      const clients = clientsOf(`http://127.0.0.1:${port}`, kind);
      const names = Object.keys(clients);
      for (const name of names) {
        if (JSON.stringify(await clients[name](1)) !== text) throw new Error(`${name} got the wrong answer.`);
      }
      await compare(names, 1, (name) => measure(clients[name], seconds));
      const [bare, frame] = await compare(names, rounds, (name) => measure(clients[name], seconds));
      rows.push({
        "answer, bytes": formatNumber(text.length),
        "undici.request": formatNumber(1e6 / bare.rate, 1),
        "request class": formatNumber(1e6 / frame.rate, 1),
        "÷ undici.request": formatRatio(bare, [frame]),
      });
    }
    printTable("One call on loopback, body decoded: µs of CPU time, median", rows);
  } finally {
    upstream.kill();
  }
}

function clientsOf(host, kind) {
  class Rows extends JinFrame {}
  Param()(Rows.prototype, "kind");
  Query()(Rows.prototype, "page");
  Get({ host, path: "/{kind}" })(Rows);
  return {
    bare: async (page) => (await request(`${host}/${kind}?page=${page}`)).body.json(),
    frame: async (page) => (await Rows.of({ kind, page })._execute()).data,
  };
}

/** The `rate` is calls per second of this process's CPU time. */
async function measure(call, seconds) {
  const before = process.cpuUsage();
  const end = performance.now() + seconds * 1000;
  let calls = 0;
  async function keepCalling() {
    while (performance.now() < end) await call(calls++);
  }
  await Promise.all(Array.from({ length: CONCURRENT_CALLS }, keepCalling));
  const { user, system } = process.cpuUsage(before);
  return { rate: (calls * 1e6) / (user + system) };
}
