import { GraphQLError, type GraphQLFormattedError, type GraphQLSchema } from "graphql";
import { Caller } from "../calls/caller.ts";
import { createContext } from "../calls/context.ts";
import { execute } from "../executor/execute.ts";
import type { Plan, Variables } from "../executor/plan.ts";
import { coerceVariables } from "../executor/variables.ts";
import { stringify } from "../json/stringify.ts";
import { LimitError } from "../validate/limit-error.ts";
import { Documents } from "./documents.ts";
import { maskFailure, maskFieldErrors } from "./masking.ts";
import { GRAPHQL_RESPONSE_TYPE, JSON_TYPE, negotiate } from "./media-type.ts";
import { checkParams, locationOf, type Params } from "./params.ts";
import { Refusal, refuse, refuseInput, refuseOperation, refuseVariables } from "./refusal.ts";
import { headerOf, type Reply, type Visit } from "./visit.ts";

const LIMITS = { bodyBytes: 1_048_576, values: 500_000, answerBytes: 33_554_432 };

/** An operation that may run. */
interface Prepared {
  readonly plan: Plan;
  readonly variables: Variables;
}

/** Everything that happens to a GraphQL request, whichever lane brought it. */
export class Pipeline {
  readonly schema: GraphQLSchema;
  readonly limits = LIMITS;
  readonly #documents: Documents;

  constructor(schema: GraphQLSchema) {
    this.schema = schema;
    this.#documents = new Documents(schema);
  }

  /** Never rejects. `readParams` is called only for a visit that is let in. */
  async respond(visit: Visit, readParams: () => unknown): Promise<Reply> {
    const mediaType = negotiate(headerOf(visit, "accept"));
    try {
      if (mediaType === undefined) throw refuseInput(UNACCEPTABLE, 406);
      if (visit.method !== "POST" && visit.method !== "GET") throw refuseMethod("must be GET or POST", "GET, POST");
      const { plan, variables } = this.#prepare(visit, checkParams(await readParams(), locationOf(visit)));
      const caller = new Caller({ headers: visit.headers, claims: undefined });
      const { answer, errors } = await execute({
        plan,
        variables,
        context: createContext(caller),
        limits: this.limits,
      });
      const headers = { ...caller.exposed, "content-type": mediaType };
      return { status: 200, headers, body: errors.length === 0 ? answer : withErrors(answer, maskFieldErrors(errors)) };
    } catch (error) {
      return refusalReply(toRefusal(error), mediaType ?? JSON_TYPE);
    }
  }

  #prepare(visit: Visit, params: Params): Prepared {
    const planner = this.#documents.plannerFor(params.query);
    const operation = planner.operationNamed(params.operationName);
    if (visit.method === "GET" && operation.operation === "mutation") {
      throw refuseMethod("must be POST for a mutation", "POST");
    }
    const variables = coerceVariables(this.schema, operation, params.variables ?? {});
    if (variables.errors) throw refuseVariables(variables.errors, locationOf(visit));
    return { plan: planner.planFor(operation, variables.coerced), variables: variables.coerced };
  }
}

const UNACCEPTABLE = {
  location: "header",
  name: "accept",
  description: "must allow application/graphql-response+json or application/json",
} as const;

function refuseMethod(description: string, allow: string): Refusal {
  return refuseInput({ location: "url", name: "method", description }, 405, { allow });
}

function toRefusal(error: unknown): Refusal {
  if (error instanceof Refusal) return error;
  if (error instanceof LimitError) return refuse(error);
  if (error instanceof GraphQLError) return refuseOperation("GRAPHQL_VALIDATION_FAILED", [error]);
  return new Refusal([maskFailure(error)], 500);
}

function withErrors(answer: Buffer, errors: readonly GraphQLFormattedError[]): Buffer<ArrayBuffer> {
  return Buffer.concat([Buffer.from(`{"errors":${stringify(errors)},`), answer.subarray(1)]);
}

function refusalReply({ errors, status, headers }: Refusal, mediaType: string): Reply {
  return {
    status: status ?? (mediaType === GRAPHQL_RESPONSE_TYPE ? 400 : 200),
    headers: { ...headers, "content-type": mediaType },
    body: Buffer.from(String(stringify({ errors }))),
  };
}
