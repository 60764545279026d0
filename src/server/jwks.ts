import { createRemoteJWKSet, errors, type JWTVerifyGetKey } from "jose";
import { log } from "../observe/log.ts";
import { refuseWithoutKeys } from "./auth-refusals.ts";

/** The least time between fetches. With jose's own 30 seconds, a new key's tokens would be refused for that long. */
const PAUSE_MS = 1000;
const MAX_AGE_MS = 600_000;

/** Finds a token's key in a published set, which is fetched again when it is old or lacks that key. */
export function remoteKeys(url: URL): JWTVerifyGetKey {
  const keyFor = createRemoteJWKSet(url, { cooldownDuration: PAUSE_MS, cacheMaxAge: MAX_AGE_MS });
  // jose pauses only after a fetch that succeeded.
  let pausedUntil = 0;
  const holds = (kid: string | undefined): boolean =>
    keyFor.fresh && (keyFor.jwks()?.keys ?? []).some((key) => kid === undefined || key.kid === kid);
  return async (header, token) => {
    if (Date.now() < pausedUntil && !holds(header.kid)) throw refuseWithoutKeys();
    try {
      return await keyFor(header, token);
    } catch (error) {
      if (error instanceof errors.JWKSNoMatchingKey || error instanceof errors.JWKSMultipleMatchingKeys) throw error;
      if (Date.now() >= pausedUntil) log().error({ err: error, host: url.host }, "The key set could not be read");
      pausedUntil = Date.now() + PAUSE_MS;
      throw refuseWithoutKeys();
    }
  };
}
