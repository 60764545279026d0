import type { ResponsePath } from "graphql";
import { readPath } from "../json/path.ts";
import type { Field, Selection } from "./plan.ts";

/** A completed value: a leaf's JSON text, null, a failure, a row, or a list of these. */
export type Cell = string | null | Error | Row | Cell[];

const NO_CELLS: Cell[] = [];

/** One object of the answer. Many parents may hold the same row, unless code can see its path. */
export class Row {
  readonly source: unknown;
  readonly selection: Selection;
  /** Kept only for operations that run code. */
  readonly path: ResponsePath | undefined;
  /** The result of each step of the selection. */
  readonly cells: Cell[];
  text: string | undefined = undefined;

  constructor(source: unknown, selection: Selection, path: ResponsePath | undefined) {
    this.source = source;
    this.selection = selection;
    this.path = path;
    this.cells = selection.steps.length === 0 ? NO_CELLS : new Array(selection.steps.length);
  }
}

/** The value of a field that needs no resolver. */
export function readField({ access, definition, parentType }: Field, source: unknown): unknown {
  if (access.kind === "path") return readPath(source, access.path);
  if (access.kind === "typename") return parentType.name;
  return typeof source === "object" ? (source as Record<string, unknown> | null)?.[definition.name] : undefined;
}

export function isThenable(value: unknown): value is PromiseLike<unknown> {
  return typeof value === "object" && typeof (value as PromiseLike<unknown> | null)?.then === "function";
}

/** Whether the fields that `selection` reads from a code resolver's value are data, with nothing to call or await. */
export function isData(source: unknown, selection: Selection): boolean {
  if (typeof source !== "object") return typeof source !== "function";
  const prototype: unknown = Object.getPrototypeOf(source);
  if (prototype !== Object.prototype && prototype !== null) return false;
  for (const field of selection.fields) {
    const { kind } = field.access;
    if (kind !== "property" && kind !== "path") continue;
    const value = readField(field, source);
    if (field.slot === undefined ? !isSettled(value) : typeof value === "function") return false;
  }
  return true;
}

function isSettled(value: unknown): boolean {
  if (typeof value !== "object" || value === null) return typeof value !== "function";
  if (Array.isArray(value)) return value.every(isSettled);
  return !isThenable(value) && !(Symbol.iterator in value);
}
