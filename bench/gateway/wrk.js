import { join } from "node:path";
import { GATEWAY_URL } from "./network.js";
import { LOAD_CORE, PinnedProcess } from "./processes.js";
import { scratchFolder } from "./scratch.js";

// The totals come last, as JSON, so that wrk's report for people need not be parsed.
const SCRIPT = `
  wrk.method = "POST"
  wrk.headers["content-type"] = "application/json"
  wrk.headers["authorization"] = os.getenv("AUTHORIZATION")
  wrk.body = os.getenv("REQUEST_BODY")

  if wrk.body:find("COUNT") then
    local count = os.time() % 1000 * 1000000
    request = function()
      count = count + 1
      return wrk.format(nil, nil, nil, (wrk.body:gsub("COUNT", count)))
    end
  end

  function done(summary, latency)
    local errors = summary.errors
    local failed = errors.connect + errors.read + errors.write + errors.status + errors.timeout
    print(string.format('{"requests":%d,"failed":%d,"bytes":%d,"seconds":%f,"p99":%f}',
      summary.requests, failed, summary.bytes, summary.duration / 1e6, latency:percentile(99) / 1e3))
  end
`;

const script = join(scratchFolder({ "post.lua": SCRIPT }), "post.lua");

/** Posts `body` to the gateway for a time, with a new number for COUNT in each request.
 * Gives `{ requests, failed, bytes, seconds, p99 }`, the last in ms. */
export async function sendLoad({ body, authorization, connections }, seconds) {
  const command = ["wrk", "-t1", `-c${connections}`, `-d${seconds}s`, "--timeout", "10s", "-s", script, GATEWAY_URL];
  const output = await new PinnedProcess("wrk", LOAD_CORE, {
    command,
    env: { REQUEST_BODY: body, AUTHORIZATION: authorization },
  }).finish();
  return JSON.parse(output.trim().split("\n").at(-1));
}
