import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import { buildASTSchema, concatAST, type DocumentNode, type GraphQLScalarType, parse, Source } from "graphql";
import { implementScalar, SCALARS } from "../builtins/scalars.ts";

const PACKAGE = dirname(createRequire(import.meta.url).resolve("sheaf-gateway/package.json"));

/** One of Sheaf's own SDL files. Its nodes have no location, which tells them from a project's. */
export function ownDocument(name: string): DocumentNode {
  return parse(new Source(readFileSync(join(PACKAGE, "schema", `${name}.graphql`), "utf8")), { noLocation: true });
}

export const scalarsDocument = ownDocument("scalars");
export const directivesDocument = ownDocument("directives");

/** Sheaf's directives live in a schema of their own, so that neither they nor their types reach a client. */
export const directivesSchema = buildASTSchema(concatAST([scalarsDocument, directivesDocument]), { assumeValid: true });

for (const scalar of SCALARS) implementScalar(directivesSchema.getType(scalar.name) as GraphQLScalarType, scalar);

export function isOwnDirective(name: string): boolean {
  return directivesSchema.getDirective(name)?.astNode != null;
}
