import type { Answer } from "../request/answer.ts";
import type { Cancellation } from "../request/cancellation.ts";
import type { Call } from "../request/definition.ts";
import type { HeaderProvider, HeaderValues } from "../request/header-provider.ts";
import { toHeaders } from "../request/headers.ts";
import { RequestError } from "../request/request-error.ts";
import type { Upstream } from "./upstream.ts";

/** Sends a call with the headers that the config provides for its upstream. It resolves whatever the status. */
export function sendWithHeaders(upstream: Upstream, call: Call, cancellation: Cancellation): Promise<Answer> {
  const send = (whole: Call): Promise<Answer> => upstream.client.send(whole, cancellation).catch(refusedAnswer);
  return upstream.provider ? sendProvided(upstream.name, upstream.provider, call, send) : send(call);
}

/** The provided headers, as part of a key. */
export async function providedKey({ name, provider }: Upstream): Promise<string> {
  return provider ? JSON.stringify((await provide(name, provider)).headers) : "";
}

async function sendProvided(
  name: string,
  provider: HeaderProvider,
  call: Call,
  send: (call: Call) => Promise<Answer>,
): Promise<Answer> {
  const sendWith = ({ headers }: Provided): Promise<Answer> =>
    send({ ...call, headers: { ...call.headers, ...headers } });
  const first = await provide(name, provider);
  const answer = await sendWith(first);
  if (answer.status !== 401 || !provider.refused) return answer;
  // The upstream did nothing with a call that it refused, so even a POST can be made again.
  provider.refused(first.given);
  return sendWith(await provide(name, provider));
}

interface Provided {
  readonly given: HeaderValues;
  readonly headers: Call["headers"];
}

async function provide(name: string, provider: HeaderProvider): Promise<Provided> {
  try {
    const given = await provider();
    return { given, headers: toHeaders(given) };
  } catch (cause) {
    throw new RequestError(name, { code: "E_ERROR", problem: "was not called: its headers could not be had", cause });
  }
}

function refusedAnswer(error: unknown): Answer {
  if (error instanceof RequestError && error.code === "E_EXPECT" && error.answer) return error.answer;
  throw error;
}
