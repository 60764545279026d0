import type { Caller } from "../../calls/caller.ts";
import { toClientError } from "../../calls/client-error.ts";
import { CALLER } from "../../calls/context.ts";
import { readPath } from "../../json/path.ts";
import type { Arguments, SetResolver } from "../shortcut.ts";
import { callFor, type Endpoint, fetchValue, nothing } from "./endpoint.ts";
import { readValues } from "./variables.ts";

/** Resolves a field that has no bulk endpoint: one call for each distinct request among the parents. */
export function resolveEach(endpoint: Endpoint): SetResolver {
  const keyOf = keyReader(endpoint);
  return (parents, args, context) => {
    const slotOfKey = new Map<unknown, number>();
    const pending: unknown[] = [];
    const slots = parents.map((parent) => {
      const key = keyOf(parent);
      let slot = slotOfKey.get(key);
      if (slot === undefined) {
        slot = pending.push(resolveOne(endpoint, context[CALLER], parent, args)) - 1;
        slotOfKey.set(key, slot);
      }
      return slot;
    });
    return Promise.all(pending).then((values) => slots.map((slot) => values[slot]));
  };
}

/**
 * Parents with the same key surely make the same call, so it is built once for them all.
 * This only saves work: the caller finds the identical calls that remain.
 */
function keyReader({ variables, writes }: Endpoint): (parent: unknown) => unknown {
  if (writes) return () => Symbol();
  const [first, ...others] = variables.flatMap(({ inParent }) => inParent);
  if (first === undefined) return () => undefined;
  return others.length === 0 ? (parent) => readPath(parent, first) : (parent) => parent;
}

function resolveOne(endpoint: Endpoint, caller: Caller, parent: unknown, args: Arguments): unknown {
  try {
    const values = readValues(endpoint.variables, { parent, args, identity: caller });
    return values ? fetchValue(endpoint, caller, callFor(endpoint, caller, values)) : nothing(endpoint);
  } catch (error) {
    return toClientError(error);
  }
}
