import { once } from "node:events";
import { createServer } from "node:http";

const FAULTS = {
  reset: (response) => response.socket?.resetAndDestroy(),
  stall: () => {},
  truncate(response) {
    response.writeHead(200, { "content-length": 100 }).write('{"who":', () => response.destroy());
  },
  garbage: (response) => response.end("\0<html>"),
  notHttp: (response) => response.socket?.end("not HTTP\r\n\r\n"),
  busy: (response) => response.writeHead(503).end(),
};

/** A service that signs each row with the caller's credentials, counts each POST, and fails a share of its calls. */
export async function startFaultyUpstream({ random, faultRate }) {
  const posts = new Set();
  const counts = { calls: 0, faults: 0, repeatedPosts: 0, restarts: 0 };
  const faults = Object.values(FAULTS);

  const server = createServer((request, response) => {
    const { pathname, searchParams } = new URL(request.url, "http://upstream");
    counts.calls++;
    if (request.method === "POST") {
      if (posts.has(pathname)) counts.repeatedPosts++;
      posts.add(pathname);
    }
    if (random() < faultRate) {
      counts.faults++;
      return faults[Math.floor(random() * faults.length)](response);
    }
    const who = request.headers.authorization;
    const ids = pathname === "/rows" ? ["1", "2", "3"] : searchParams.getAll("id");
    response.end(JSON.stringify(ids.length > 0 ? ids.map((id) => ({ id, who })) : { who }));
  });

  const listen = (port) => once(server.listen(port, "127.0.0.1"), "listening");
  async function stop() {
    const closed = once(server.close(), "close");
    server.closeAllConnections();
    await closed;
  }
  await listen(0);
  const { port } = server.address();

  return {
    url: `http://127.0.0.1:${port}`,
    counts,
    stop,
    async restart(whileDown) {
      await stop();
      await whileDown();
      await listen(port);
      counts.restarts++;
    },
  };
}
