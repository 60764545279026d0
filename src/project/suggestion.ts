import { suggestionList } from "graphql/jsutils/suggestionList.js";

/** The candidate that `name` most likely misspells, by the measure behind graphql-js's own "Did you mean". */
export function closest(name: string, candidates: Iterable<string>): string | undefined {
  return suggestionList(name, [...candidates])[0];
}
