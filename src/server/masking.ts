import { GraphQLError, type GraphQLFormattedError } from "graphql";
import { toClientError } from "../calls/client-error.ts";
import { UnfitValueError } from "../executor/completion.ts";
import { log } from "../log.ts";

/** Field errors as a client may see them: only what was written for clients is passed on, and the rest is logged. */
export function maskFieldErrors(errors: readonly GraphQLError[]): GraphQLFormattedError[] {
  // A list of a thousand rows with one fault is one entry in the log.
  const logged = new Set<string>();
  return errors.map((error) => {
    const { locations, path } = error;
    const cause = toClientError(error.originalError ?? error);
    if (isForClients(cause)) {
      return { message: cause.message, locations, path, extensions: { code: UNEXPECTED, ...cause.extensions } };
    }
    const field = String(path?.filter((key) => typeof key === "string").join("."));
    if (!logged.has(field)) log().error({ err: cause, path }, "A field failed");
    logged.add(field);
    const message = cause instanceof UnfitValueError ? cause.summary : MASK;
    return { message, locations, path, extensions: { code: UNEXPECTED } };
  });
}

export function maskFailure(error: unknown): GraphQLFormattedError {
  log().error({ err: error }, "A request failed");
  return { message: MASK, extensions: { code: UNEXPECTED } };
}

const UNEXPECTED = "INTERNAL_SERVER_ERROR";
const MASK = "Unexpected error.";

/** A GraphQLError that only wraps another error repeats that one's message. */
function isForClients(error: Error): error is GraphQLError {
  if (!(error instanceof GraphQLError)) return false;
  return error.originalError?.message !== error.message || isForClients(error.originalError);
}
