import { expect, vi } from "vitest";

/** Holds whoever calls `pass` until the test opens it, which lets through those who are waiting. */
export function gate() {
  const waiting = [];
  let arrived = 0;
  const open = () => {
    for (const release of waiting.splice(0)) release();
  };
  const reached = (count) => vi.waitFor(() => expect(arrived).toBe(count), { interval: 5, timeout: 10_000 });
  return {
    open,
    /** Resolves when `count` have come to the gate in all. */
    reached,
    openAfter: (count) => reached(count).then(open),
    pass() {
      arrived++;
      return new Promise((release) => waiting.push(release));
    },
  };
}
