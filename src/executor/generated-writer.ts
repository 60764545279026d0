import { GraphQLBoolean, GraphQLFloat, GraphQLID, GraphQLInt, type GraphQLLeafType, GraphQLString } from "graphql";
import { completePlain } from "./completion.ts";
import type { Field, Selection } from "./plan.ts";
import { type Cell, Row, readField } from "./row.ts";

/**
 * Writes rows through a function generated for each selection.
 * That code knows only answers with no error in them: on any other this returns undefined, and `Writer` takes over.
 */
export function writeQuickly(root: Row): string | undefined {
  try {
    return textOf(root);
  } catch {
    return undefined;
  }
}

function textOf(cell: Cell): string {
  if (cell instanceof Row) {
    cell.selection.write ??= generate(cell.selection);
    cell.text ??= cell.selection.write(cell.source, cell.cells);
    return cell.text;
  }
  if (cell === null) return "null";
  if (typeof cell === "string") return cell;
  if (!Array.isArray(cell)) throw cell;
  let text = "[";
  for (let index = 0; index < cell.length; index++) {
    if (index > 0) text += ",";
    text += textOf(cell[index] ?? null);
  }
  return `${text}]`;
}

const RUNTIME = {
  textOf,
  readField,
  quote: JSON.stringify,
  coerce: (field: Field, value: unknown): string => textOf(completePlain(field, field.shape, value)),
};

function generate(selection: Selection): NonNullable<Selection["write"]> {
  const bind = new Function("fields", ...Object.keys(RUNTIME), `"use strict";\nreturn ${printWriter(selection)}`);
  return bind(selection.fields, ...Object.values(RUNTIME));
}

/** The source of a selection's writer. Names enter it only through `JSON.stringify`. */
export function printWriter({ fields }: Selection): string {
  const lines = ['const row = typeof source === "object" && source !== null ? source : { __proto__: null };'];
  lines.push('let text = "", value;');
  for (const [index, field] of fields.entries()) {
    const label = JSON.stringify(`${index === 0 ? "{" : ","}${JSON.stringify(field.key)}:`);
    if (field.slot === undefined) {
      lines.push(`value = ${printRead(field, index)};`, `text += ${label} + (${printLeaf(field, index)});`);
    } else {
      lines.push(`text += ${label} + textOf(cells[${field.slot}]);`);
    }
  }
  lines.push(fields.length === 0 ? 'return "{}";' : 'return text + "}";');
  return `function write(source, cells) {\n  ${lines.join("\n  ")}\n}`;
}

function printRead({ access, definition, parentType }: Field, index: number): string {
  if (access.kind === "typename") return JSON.stringify(parentType.name);
  if (access.kind === "property") return `row[${JSON.stringify(definition.name)}]`;
  return `readField(fields[${index}], source)`;
}

const STRING = 'typeof value === "string" ? quote(value)';

/** For each standard scalar, the values that need no coercion and their text. */
const AS_IS = new Map<GraphQLLeafType, string>([
  [GraphQLString, STRING],
  [GraphQLID, `${STRING} : Number.isSafeInteger(value) ? '"' + value + '"'`],
  [GraphQLInt, 'typeof value === "number" && (value | 0) === value ? value'],
  [GraphQLFloat, "Number.isFinite(value) ? value"],
  [GraphQLBoolean, 'typeof value === "boolean" ? value'],
]);

function printLeaf({ shape }: Field, index: number): string {
  const asIs = shape.kind === "leaf" ? AS_IS.get(shape.type) : undefined;
  const coerced = `coerce(fields[${index}], value)`;
  return asIs ? `${asIs} : ${coerced}` : coerced;
}
