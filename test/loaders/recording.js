export const failure = new Error("no such key");

/** A batch function that answers in capitals, and fails the key "bad". */
export async function shout(keys) {
  return keys.map((key) => (key === "bad" ? failure : key.toUpperCase()));
}

/** Wraps a batch function, and keeps each batch that it is sent. */
export function recording(answer) {
  const batches = [];
  function loadFn(keys) {
    batches.push([...keys]);
    return answer(keys);
  }
  return { loadFn, batches };
}

export function settle(promises) {
  return Promise.all(promises.map((promise) => promise.catch((rejected) => ({ rejected }))));
}
