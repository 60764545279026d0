import { createRequire } from "node:module";
import type { Node, Statement } from "@babel/types";
import { InvalidTypesError, type Place } from "./invalid-types-error.ts";

const require = createRequire(import.meta.url);

export function parseSource(source: string, file?: string): Statement[] {
  const { parse }: typeof import("@babel/parser") = require("@babel/parser");
  const text = source.replace(/^\uFEFF/, "");
  try {
    return parse(text, {
      sourceType: "module",
      attachComment: false,
      allowUndeclaredExports: true,
      plugins: [["typescript", { dts: file?.endsWith(".d.ts") ?? false }], "decorators-legacy"],
    }).program.body;
  } catch (error) {
    if (error instanceof RangeError)
      throw new InvalidTypesError("The source is nested too deeply.", { file, line: 1, column: 1 });
    const { message, loc } = error as SyntaxError & { loc?: { line: number; column: number } };
    if (loc === undefined) throw error;
    throw new InvalidTypesError(message.replace(/\.? \(\d+:\d+\)$/, "."), {
      file,
      line: loc.line,
      column: loc.column + 1,
    });
  }
}

export function placeOf({ loc }: Node, file: string | undefined): Place {
  return { ...(file !== undefined && { file }), line: loc?.start.line ?? 1, column: (loc?.start.column ?? 0) + 1 };
}

/** The module that a statement imports or re-exports from. */
export function specifierOf(statement: Statement): string | undefined {
  return "source" in statement ? statement.source?.value : undefined;
}

export function isRelative(specifier: string): boolean {
  return /^\.\.?(\/|$)/.test(specifier);
}
