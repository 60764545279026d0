import { type DocumentNode, GraphQLError, type GraphQLSchema, parse, type ValidationRule, validate } from "graphql";
import { BoundedCache } from "../cache/bounded-cache.ts";
import { Planner } from "../executor/planner.ts";
import { refuseOperation } from "./refusal.ts";

/** Weighed in characters. A parsed and planned document takes about a hundred times its text. */
const BOUNDS = { entries: 1000, weight: 500_000 };

/** Parses, validates and plans each document once. */
export class Documents {
  readonly #schema: GraphQLSchema;
  readonly #documents = new BoundedCache<string, DocumentNode>(BOUNDS);
  readonly #planners = new WeakMap<DocumentNode, Planner>();
  readonly #admit: (document: DocumentNode) => void;

  /** `admit` may throw, to refuse a document before it is validated. */
  constructor(schema: GraphQLSchema, admit: (document: DocumentNode) => void) {
    this.#admit = admit;
    this.#schema = schema;
  }

  /** Throws a `Refusal` for text that is not GraphQL. */
  parse(text: string): DocumentNode {
    let document = this.#documents.get(text);
    if (document === undefined) {
      document = parseDocument(text);
      this.#documents.set(text, document, text.length);
    }
    return document;
  }

  /** Throws a `Refusal` for a document that is not valid. */
  plannerFor(document: DocumentNode): Planner {
    let planner = this.#planners.get(document);
    if (planner === undefined) {
      this.#admit(document);
      this.check(document);
      planner = new Planner(this.#schema, document);
      this.#planners.set(document, planner);
    }
    return planner;
  }

  /** Throws a `Refusal` for a document that breaks one of the rules, by default those of the specification. */
  check(document: DocumentNode, rules?: readonly ValidationRule[]): void {
    const errors = validate(this.#schema, document, rules);
    if (errors.length > 0) throw refuseOperation("GRAPHQL_VALIDATION_FAILED", errors);
  }
}

function parseDocument(text: string): DocumentNode {
  try {
    return parse(text);
  } catch (error) {
    throw error instanceof GraphQLError ? refuseOperation("GRAPHQL_PARSE_FAILED", [error]) : error;
  }
}
