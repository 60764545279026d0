import { encodeReserved, encodeWithinParameter } from "./uri-encoding.ts";
import { compileExpression, type Expand, type Surroundings } from "./uri-expression.ts";
import { compilePath, isLink } from "./uri-path.ts";
import { type Part, parseTemplate } from "./uri-syntax.ts";

export { InvalidTemplateError } from "./uri-syntax.ts";

export interface UriVariable {
  readonly name: string;
  /** "query" is everything after the path, a fragment included. */
  readonly place: "path" | "query";
  readonly explode: boolean;
  /** Where the name starts in the source. */
  readonly offset: number;
}

export interface UriTemplate {
  readonly source: string;
  readonly variables: readonly UriVariable[];
  /** @throws {InputError} when a value cannot be written, or would leave its place. */
  expand(values: Readonly<Record<string, unknown>>): string;
}

/**
 * Compiles an RFC 6570 level 4 template. It departs from the RFC in two ways: the query is well formed whichever
 * of `{?x}` and `{&x}` have values, and no value can leave its place, even through `{+x}`.
 *
 * @param wire The upstream's name for a variable's query parameter, not yet encoded.
 * @throws {InvalidTemplateError}
 */
export function compileUriTemplate(source: string, wire: Readonly<Record<string, string>> = {}): UriTemplate {
  const { path, query, fragment } = parseTemplate(source);
  const expandPath = compilePath(path);
  const expandQuery = compileParts(query, { location: "querystring", reserved: encodeWithinParameter, wire });
  const expandFragment = compileParts(fragment, { location: "url", reserved: encodeReserved, wire });
  const pathMayHoldQuery = isLink(path);

  return {
    source,
    variables: [...listVariables(path, "path"), ...listVariables([...query, ...fragment], "query")],
    expand(values): string {
      const url = expandPath(values);
      const opener = pathMayHoldQuery && url.includes("?") ? "&" : "?";
      return url + reopen(expandQuery(values), "&", opener) + reopen(expandFragment(values), "#", "#");
    },
  };
}

function compileParts(parts: readonly Part[], surroundings: Surroundings): Expand {
  const steps = parts.map((part) =>
    typeof part === "string" ? encodeReserved(part) : compileExpression(part, surroundings),
  );
  return (values) => {
    let text = "";
    for (const step of steps) text += typeof step === "string" ? step : step(values);
    return text;
  };
}

/** Starts a section with its opener even when the expression that would have written it had no value. */
function reopen(text: string, written: string, opener: string): string {
  if (text === "") return "";
  return opener + (text.startsWith(written) ? text.slice(1) : text);
}

function listVariables(parts: readonly Part[], place: UriVariable["place"]): UriVariable[] {
  return parts
    .flatMap((part) => (typeof part === "string" ? [] : part.variables))
    .map(({ name, explode, offset }) => ({ name, place, explode, offset }));
}
