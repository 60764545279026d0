import {
  type DocumentNode,
  GraphQLError,
  type GraphQLSchema,
  NoSchemaIntrospectionCustomRule,
  parse,
  specifiedRules,
  type ValidationRule,
  validate,
} from "graphql";
import { BoundedCache } from "../cache/bounded-cache.ts";
import type { BuiltSchema } from "../directives/schema.ts";
import { Planner } from "../executor/planner.ts";
import { refuseOperation } from "./refusal.ts";

/** Weighed in characters. A parsed and planned document takes about a hundred times its text. */
const BOUNDS = { entries: 1000, weight: 500_000 };

const WITHOUT_INTROSPECTION = [...specifiedRules, NoSchemaIntrospectionCustomRule];

interface Policy {
  readonly introspection: boolean;
  /** May throw, to refuse a document before it is validated. */
  admit(document: DocumentNode): void;
}

/** Parses, validates and plans each document once. */
export class Documents {
  readonly #schema: GraphQLSchema;
  readonly #documents = new BoundedCache<string, DocumentNode>(BOUNDS);
  readonly #planners = new WeakMap<DocumentNode, Planner>();
  readonly #policy: Policy;

  constructor({ schema }: BuiltSchema, policy: Policy) {
    this.#schema = schema;
    this.#policy = policy;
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
      this.#policy.admit(document);
      this.check(document, this.#policy.introspection ? specifiedRules : WITHOUT_INTROSPECTION);
      planner = new Planner(this.#schema, document);
      this.#planners.set(document, planner);
    }
    return planner;
  }

  /** Throws a `Refusal` for a document that breaks one of the rules. */
  check(document: DocumentNode, rules: readonly ValidationRule[]): void {
    // "Did you mean" would give a hidden schema away, name by name.
    const errors = validate(this.#schema, document, rules, { hideSuggestions: !this.#policy.introspection });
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
