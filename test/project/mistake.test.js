import { GraphQLError, parseValue, Source } from "graphql";
import { expect, test } from "vitest";
import { mistakeAt, mistakeFrom, ProjectError } from "../../src/project/mistake.ts";
import { closest } from "../../src/project/suggestion.ts";

const literal = (text) => parseValue(new Source(text, "schema.graphql"));

test("lists mistakes once each, in the order of their places, with hints beneath", () => {
  const late = { message: "Late.", hint: "Mend it.", place: { file: "a.graphql", line: 10, column: 2 } };
  const error = new ProjectError([
    { message: "Whole file.", place: { file: "b.graphql" } },
    late,
    { message: "Early.", place: { file: "a.graphql", line: 9 } },
    { ...late },
    { message: "Nowhere." },
  ]);
  expect(error.message).toBe(
    "Nowhere.\na.graphql:9  Early.\na.graphql:10:2  Late.\n  Mend it.\nb.graphql  Whole file.",
  );
  expect(error.mistakes).toHaveLength(4);
});

test.each([
  ["a plain string", '"/a/{id}"', 1, 5],
  ["a string with escapes", String.raw`"\"\u007b\u{1F600}😀{id}"`, 1, 21],
  ["an indented block", '"""\n    /a\n      /b/{id}\n  """', 3, 10],
])("points at a character inside %s", (_, text, line, column) => {
  const node = literal(text);
  const { place } = mistakeAt(node, "Wrong.", undefined, node.value.indexOf("{id}"));
  expect(place).toEqual({ file: "schema.graphql", line, column });
});

test("a mistake with no node has no place", () => {
  expect(mistakeAt(undefined, "Wrong.", "Mend it.")).toEqual({ message: "Wrong.", hint: "Mend it." });
});

test("keeps the place of an error from graphql-js", () => {
  expect(mistakeFrom(new GraphQLError("Wrong.", { nodes: literal("\n  1") }))).toEqual({
    message: "Wrong.",
    place: { file: "schema.graphql", line: 2, column: 3 },
  });
});

test("suggests a near name and never a far one", () => {
  const names = new Set(["title", "userId"]);
  expect(["userid", "titel", "comments"].map((name) => closest(name, names))).toEqual(["userId", "title", undefined]);
});
