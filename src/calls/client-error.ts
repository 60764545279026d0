import { GraphQLError } from "graphql";
import { RequestError } from "../request/request-error.ts";
import { InputError } from "../validate/input-error.ts";
import { LimitError } from "../validate/limit-error.ts";

/** Sheaf's own errors as GraphQL errors with their codes, which any server shows to its clients. Others stay as they are. */
export function toClientError(error: unknown): Error {
  if (!(error instanceof Error)) return new Error(String(error), { cause: error });
  const extensions = extensionsOf(error);
  return extensions ? new GraphQLError(error.message, { extensions }) : error;
}

function extensionsOf(error: Error): Record<string, unknown> | undefined {
  if (error instanceof InputError) return { code: error.code, status: "errors", errors: error.errors };
  if (error instanceof LimitError) return { code: error.code, limit: error.limit };
  if (!(error instanceof RequestError)) return undefined;
  const { code, upstream, statusCode } = error;
  return code === "E_EXPECT" ? { code, upstream, statusCode } : { code, upstream };
}
