import type { GraphQLResolveInfo } from "graphql";
import { Caller } from "./caller.ts";
import type { ClientHeaders, Identity } from "./upstream.ts";

export const CALLER: unique symbol = Symbol("caller");

/** The third argument of a resolver. */
export interface Context extends Identity {
  readonly [CALLER]: Caller;
}

export function createContext(caller: Caller): Context {
  return { [CALLER]: caller, headers: caller.headers, claims: caller.claims };
}

/** What the contexts of Yoga, Apollo Server and Mercurius may say about the client. */
interface ForeignContext extends Partial<Identity> {
  readonly request?: { readonly headers?: ClientHeaders | Headers };
  readonly req?: { readonly headers?: ClientHeaders };
}

// graphql-js makes the variables' object anew for each execution, where a server may reuse a context or give none.
const adopted = new WeakMap<object, Context>();

/** Sheaf's context for an operation, also when the schema runs in another server. That server's own shows through. */
export function contextOf(given: unknown, info: GraphQLResolveInfo): Context {
  const foreign: ForeignContext = typeof given === "object" && given !== null ? given : {};
  if (CALLER in foreign) return foreign as Context;
  let context = adopted.get(info.variableValues);
  if (context === undefined) {
    const headers = plainHeaders(foreign.headers ?? foreign.request?.headers ?? foreign.req?.headers ?? {});
    const own = createContext(new Caller({ headers, claims: foreign.claims }));
    context = Object.setPrototypeOf(own, foreign) as Context;
    adopted.set(info.variableValues, context);
  }
  return context;
}

export function plainHeaders(headers: ClientHeaders | Headers): ClientHeaders {
  const entries = Symbol.iterator in headers ? [...(headers as Headers)] : Object.entries(headers);
  return Object.fromEntries(entries.map(([name, value]) => [name.toLowerCase(), value]));
}
