// One upstream client for the limit and for Mercurius, so that neither loses on its choice of client.
import { Pool } from "undici";
import { UPSTREAM_URL } from "../network.js";

const pool = new Pool(UPSTREAM_URL, { connections: 64 });

/** Uses `dispatch`, the cheapest call that undici has: it makes no stream for the body. */
export function getJson(path) {
  return new Promise((resolve, reject) => {
    const chunks = [];
    const handler = {
      onConnect() {},
      onHeaders: () => true,
      onData(chunk) {
        chunks.push(chunk);
        return true;
      },
      onComplete() {
        const body = chunks.length === 1 ? chunks[0] : Buffer.concat(chunks);
        resolve(JSON.parse(body.toString()));
      },
      onError: reject,
    };
    pool.dispatch({ method: "GET", path }, handler);
  });
}

/** Wraps `work` so that a caller joins the run already in flight for its key. */
export function shareInFlight(work) {
  const inFlight = new Map();
  return (key) => {
    let run = inFlight.get(key);
    if (run === undefined) {
      run = work(key).finally(() => inFlight.delete(key));
      inFlight.set(key, run);
    }
    return run;
  };
}

/** Fetches the distinct authors of `posts` in the way that `join` names. */
export function fetchAuthors(posts, join, get) {
  const ids = [...new Set(posts.map((post) => post.userId))];
  return join === "bulk" ? get(`/users?id=${ids.join("&id=")}`) : Promise.all(ids.map((id) => get(`/users/${id}`)));
}
