import type { GraphQLResolveInfo } from "graphql";
import { load } from "../../loaders/cache.ts";
import { DEFAULT_LIMITS } from "../project/limits.ts";
import { type CallContext, ROUTE_TO, type Route } from "../request/route.ts";
import { Caller, type CallerOptions } from "./caller.ts";
import { loadRow, loadRows, type RowOptions, type RowSource } from "./rows.ts";
import type { Claims, ClientHeaders, Identity } from "./upstream.ts";

export const CALLER: unique symbol = Symbol("caller");

type ContextLoadFn<Key, Value> = (
  keys: Key[],
  context: Context,
) => readonly (Value | Error)[] | PromiseLike<readonly (Value | Error)[]>;

/** The third argument of a resolver. It belongs to one operation, and so to one caller. */
export class Context implements Identity, CallContext {
  readonly [CALLER]: Caller;
  readonly headers: ClientHeaders;
  readonly claims: Claims | undefined;

  constructor(caller: Caller) {
    this[CALLER] = caller;
    this.headers = caller.headers;
    this.claims = caller.claims;
  }

  /** Aborted when the client leaves. */
  get signal(): AbortSignal {
    const { cancellation } = this[CALLER];
    return this[CALLER].remember(cancellation, () => {
      const controller = new AbortController();
      cancellation.watch({ cancel: (reason) => controller.abort(reason) });
      return controller.signal;
    });
  }

  /** Loads a key in one batch with this operation's other keys for `loadFn`, and remembers the value. */
  load<Key, Value>(loadFn: ContextLoadFn<Key, Value>, key: Key): Promise<Value> {
    const { own, cache } = this[CALLER].remember(loadFn, () => ({
      own: (keys: Key[]) => loadFn(keys, this),
      cache: new Map<Key, Promise<Value>>(),
    }));
    return load(own, cache, key);
  }

  /** The row that holds `key`, or null. Keys are sent together, as the list `field` of the request class `source`. */
  row<Row = unknown>(source: RowSource, field: string, key: unknown, options?: RowOptions): Promise<Row | null> {
    return loadRow(this[CALLER], this, { source, field, key, options }) as Promise<Row | null>;
  }

  /** As `row`, but every row that holds `key`, or any of a list of keys. */
  rows<Row = unknown>(source: RowSource, field: string, key: unknown, options?: RowOptions): Promise<Row[]> {
    return loadRows(this[CALLER], this, { source, field, key, options }) as Promise<Row[]>;
  }

  [ROUTE_TO](name: string): Route {
    const caller = this[CALLER];
    const upstream = caller.upstreams.get(name);
    if (!upstream)
      throw new TypeError(
        `There is no upstream "${name}". The schema has: ${[...caller.upstreams.keys()].join(", ")}.`,
      );
    return {
      name,
      url: upstream.url,
      headers: upstream.headersFor(caller),
      async send(call, cancellation) {
        if (cancellation) caller.cancellation.watch(cancellation);
        return (await caller.send(upstream, call, cancellation)).accepted(call.definition);
      },
    };
  }
}

export function createContext(caller: Caller): Context {
  return new Context(caller);
}

const { constructor: _, ...MEMBERS } = Object.getOwnPropertyDescriptors(Context.prototype);

/** Sheaf's context, with another server's showing through. */
export function adoptContext(foreign: object, caller: Caller): Context {
  return Object.create(foreign, { ...MEMBERS, ...Object.getOwnPropertyDescriptors(new Context(caller)) });
}

/** What the contexts of Yoga, Apollo Server and Mercurius may say about the client. */
interface ForeignContext extends Partial<Identity> {
  readonly request?: { readonly headers?: ClientHeaders | Headers };
  readonly req?: { readonly headers?: ClientHeaders };
}

/** For a schema that was rebuilt without its `extensions.sheaf`, where `buildSchema` leaves the project's options. */
const WITHOUT_PROJECT: CallerOptions = { upstreams: new Map(), limits: DEFAULT_LIMITS };

// graphql-js makes the variables' object anew for each execution, where a server may reuse a context or give none.
const adopted = new WeakMap<object, Context>();

/** Sheaf's context for an operation, also when the schema runs in another server. */
export function contextOf(given: unknown, info: GraphQLResolveInfo): Context {
  const foreign: ForeignContext = typeof given === "object" && given !== null ? given : {};
  if (CALLER in foreign) return foreign as Context;
  let context = adopted.get(info.variableValues);
  if (context === undefined) {
    const headers = plainHeaders(foreign.headers ?? foreign.request?.headers ?? foreign.req?.headers ?? {});
    const options = info.schema.extensions.sheaf as CallerOptions | undefined;
    context = adoptContext(foreign, new Caller({ headers, claims: foreign.claims }, options ?? WITHOUT_PROJECT));
    adopted.set(info.variableValues, context);
  }
  return context;
}

export function plainHeaders(headers: ClientHeaders | Headers): ClientHeaders {
  const entries = Symbol.iterator in headers ? [...(headers as Headers)] : Object.entries(headers);
  return Object.fromEntries(entries.map(([name, value]) => [name.toLowerCase(), value]));
}
