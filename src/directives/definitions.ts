import { buildASTSchema, concatAST, type GraphQLScalarType } from "graphql";
import { implementScalar, SCALARS } from "../builtins/scalars.ts";
import { ownDocument, valuesDocument } from "../builtins/sdl.ts";

export const directivesDocument = ownDocument("directives");

/** Sheaf's directives live in a schema of their own, so that neither they nor their types reach a client. */
export const directivesSchema = buildASTSchema(concatAST([valuesDocument, directivesDocument]), { assumeValid: true });

for (const scalar of SCALARS) implementScalar(directivesSchema.getType(scalar.name) as GraphQLScalarType, scalar);

export function isOwnDirective(name: string): boolean {
  return directivesSchema.getDirective(name)?.astNode != null;
}
