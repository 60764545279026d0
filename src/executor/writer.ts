import { type GraphQLError, locatedError } from "graphql";
import { LimitError } from "../validate/limit-error.ts";
import { completePlain, toError } from "./completion.ts";
import type { Field } from "./plan.ts";
import { type Cell, Row, readField } from "./row.ts";
import type { Shape } from "./shape.ts";

/** What an error takes in memory, stack and all, counted against the answer's size. */
const ERROR_WEIGHT = 2048;

/**
 * Writes any tree of rows as JSON text, giving errors their paths and bubbling nulls.
 * A method returns undefined when a failure makes the enclosing value null.
 */
export class Writer {
  readonly errors: GraphQLError[] = [];
  readonly #path: (string | number)[] = [];
  readonly #mostBytes: number;
  #bytes = 0;

  constructor(mostBytes: number) {
    this.#mostBytes = mostBytes;
  }

  write(row: Row): string | undefined {
    let text = "";
    for (const field of row.selection.fields) {
      const cell = field.slot === undefined ? plainCell(field, row) : row.cells[field.slot];
      const value = this.#value(field, field.key, field.shape, cell ?? null);
      if (value === undefined) return undefined;
      // A key is a GraphQL name, in which nothing needs an escape.
      text += `${text === "" ? "" : ","}"${field.key}":${value}`;
      this.#count(field.key.length + 4);
    }
    return `{${text}}`;
  }

  tooLarge(): LimitError {
    return new LimitError("answerBytes", `The answer would be larger than ${this.#mostBytes} bytes.`);
  }

  #value(field: Field, key: string | number, shape: Shape, cell: Cell): string | undefined {
    if (typeof cell === "string" || cell === null) {
      this.#count(cell?.length ?? 4);
      return cell ?? "null";
    }
    this.#path.push(key);
    let text: string | undefined;
    if (cell instanceof Row) text = this.write(cell);
    else if (cell instanceof Error) this.#fail(field, cell);
    else if (shape.kind === "list") text = this.#list(field, shape.item, cell);
    this.#path.pop();
    // The comma counted with each member pays for one of the two brackets.
    this.#count(1);
    return text ?? (shape.required ? undefined : "null");
  }

  #list(field: Field, shape: Shape, cells: readonly Cell[]): string | undefined {
    const items: string[] = [];
    for (const cell of cells) {
      const item = this.#value(field, items.length, shape, cell);
      if (item === undefined) return undefined;
      items.push(item);
      this.#count(1);
    }
    return `[${items.join(",")}]`;
  }

  #fail(field: Field, error: Error): void {
    this.errors.push(locatedError(error, field.nodes, [...this.#path]));
    this.#count(ERROR_WEIGHT);
  }

  /** Counts as it goes: shared rows can stand for an answer that would never fit in memory. */
  #count(bytes: number): void {
    this.#bytes += bytes;
    if (this.#bytes > this.#mostBytes) throw this.tooLarge();
  }
}

function plainCell(field: Field, row: Row): Cell {
  try {
    return completePlain(field, field.shape, readField(field, row.source));
  } catch (error) {
    return toError(error);
  }
}
