import { loadMany } from "../../../loaders/index.ts";
import type { Caller } from "../../calls/caller.ts";
import { toClientError } from "../../calls/client-error.ts";
import { CALLER } from "../../calls/context.ts";
import { stringify } from "../../json/stringify.ts";
import type { Arguments, SetResolver } from "../shortcut.ts";
import type { Scope } from "../templates/sources.ts";
import { type Batching, BatchLoader, type Rows } from "./batch-loader.ts";
import { type Endpoint, nothing } from "./endpoint.ts";
import { readValues } from "./variables.ts";

/** The keys that one step asks of one loader, and later their rows. */
interface Group {
  readonly loader: BatchLoader;
  readonly keys: string[];
  found: readonly Rows[];
}

/** A parent's share of a group's keys. */
interface Share {
  readonly group: Group;
  readonly start: number;
  readonly end: number;
}

/** Resolves a field through a bulk endpoint. Parents whose other variables differ use different loaders. */
export function resolveBatched(endpoint: Endpoint, batching: Batching): SetResolver {
  const others = endpoint.variables.filter((variable) => variable !== batching.by);
  const oneGroup = others.every(({ inParent }) => inParent.length === 0);

  function groupFor(scope: Scope, caller: Caller, groups: Map<string, Group>): Group | undefined {
    const values = readValues(others, scope);
    if (values === undefined) return undefined;
    const id = others.length === 0 ? "" : String(stringify(values));
    const loaders = caller.remember(batching, () => new Map<string, BatchLoader>());
    const loader = loaders.get(id) ?? new BatchLoader({ endpoint, batching, caller, values });
    loaders.set(id, loader);
    const group = groups.get(id) ?? { loader, keys: [], found: [] };
    groups.set(id, group);
    return group;
  }

  return async (parents: readonly unknown[], args: Arguments, context) => {
    const caller = context[CALLER];
    const groups = new Map<string, Group>();
    let group: Group | undefined;
    const shares = parents.map((parent): Share | Error | undefined => {
      try {
        const scope = { parent, args, identity: caller };
        const key = batching.by.read(scope);
        if (key == null) return undefined;
        if (group === undefined || !oneGroup) group = groupFor(scope, caller, groups);
        return group && addKeys(group, key);
      } catch (error) {
        return toClientError(error);
      }
    });
    await Promise.all([...groups.values()].map(load));
    return shares.map((share) => (share instanceof Error ? share : valueFor(endpoint, share)));
  };
}

function addKeys(group: Group, key: unknown): Share {
  const { loader, keys } = group;
  const start = keys.length;
  if (!Array.isArray(key)) keys.push(loader.note(key));
  else for (const item of key) if (item != null) keys.push(loader.note(item));
  return { group, start, end: keys.length };
}

async function load(group: Group): Promise<void> {
  group.found = await loadMany(group.loader.load, group.keys);
}

function valueFor(endpoint: Endpoint, share: Share | undefined): unknown {
  if (share === undefined) return nothing(endpoint);
  const { group, start, end } = share;
  const rows = end - start === 1 ? (group.found[start] ?? []) : joined(group.found.slice(start, end));
  return rows instanceof Error || endpoint.holds === "list" ? rows : (rows[0] ?? null);
}

function joined(found: readonly Rows[]): Rows {
  return found.find((rows) => rows instanceof Error) ?? found.flat();
}
