import { type DocumentNode, GraphQLError, type GraphQLSchema, parse, validate } from "graphql";
import { BoundedCache } from "../cache/bounded-cache.ts";
import { Planner } from "../executor/planner.ts";
import { refuseOperation } from "./refusal.ts";

/** Weighed in characters. A parsed and planned document takes about a hundred times its text. */
const BOUNDS = { entries: 1000, weight: 500_000 };

/** Parses, validates and plans each document once. */
export class Documents {
  readonly #schema: GraphQLSchema;
  readonly #planners = new BoundedCache<string, Planner>(BOUNDS);

  constructor(schema: GraphQLSchema) {
    this.#schema = schema;
  }

  /** Throws a `Refusal` for a document that is not valid. */
  plannerFor(text: string): Planner {
    let planner = this.#planners.get(text);
    if (planner === undefined) {
      const document = parseDocument(text);
      const errors = validate(this.#schema, document);
      if (errors.length > 0) throw refuseOperation("GRAPHQL_VALIDATION_FAILED", errors);
      planner = new Planner(this.#schema, document);
      this.#planners.set(text, planner, text.length);
    }
    return planner;
  }
}

function parseDocument(text: string): DocumentNode {
  try {
    return parse(text);
  } catch (error) {
    throw error instanceof GraphQLError ? refuseOperation("GRAPHQL_PARSE_FAILED", [error]) : error;
  }
}
