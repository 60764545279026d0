import { expect } from "vitest";

const OF_THE_CONNECTION = ["date", "connection", "keep-alive", "content-length", "transfer-encoding"];

async function summarize(response) {
  const headers = [...response.headers].filter(([name]) => name !== "set-cookie" && !OF_THE_CONNECTION.includes(name));
  const cookies = response.headers.getSetCookie();
  return { status: response.status, headers: Object.fromEntries(headers), cookies, text: await response.text() };
}

/** Posts the same body down the direct lane and down Yoga's, checks that the answers are the same, and gives one. */
export async function postToBothLanes({ gateway, url }, body, headers = {}) {
  const init = { method: "POST", body, headers: { "content-type": "application/json", ...headers } };
  const direct = await summarize(await fetch(url, init));
  expect(await summarize(await gateway.fetch(new Request(url, init)))).toEqual(direct);
  const { data, errors } = JSON.parse(direct.text);
  return { ...direct, data, errors, codes: errors?.map(({ extensions }) => extensions.code) };
}
