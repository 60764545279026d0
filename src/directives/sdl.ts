import {
  buildASTSchema,
  concatAST,
  type DefinitionNode,
  type DocumentNode,
  type GraphQLSchema,
  isTypeDefinitionNode,
  isTypeExtensionNode,
  Kind,
  parse,
  specifiedScalarTypes,
  ValuesOfCorrectTypeRule,
  validate,
  validateSchema,
  visit,
} from "graphql";
import { validateSDL } from "graphql/validation/validate.js";
import { type Mistake, mistakeAt, mistakeFrom, ProjectError } from "../project/mistake.ts";
import { directivesDocument, directivesSchema, scalarsDocument } from "./definitions.ts";

const DIRECTIVES = documentOf(directivesDocument.definitions.filter(({ kind }) => kind === Kind.DIRECTIVE_DEFINITION));
const UNDECLARED = /^(?:Unknown type|Unknown directive|Cannot extend type) /;

/**
 * Builds the types that the project declares, with no resolvers yet. What is wrong goes into `mistakes`, and the
 * schema is built all the same where that can be done, so that one run reports everything. `partial` is as in `Wiring`.
 */
export function buildTypes(documents: readonly DocumentNode[], mistakes: Mistake[], partial: boolean): GraphQLSchema {
  const written = concatAST(documents);
  const document = concatAST([supplied(written), written]);
  const errors = [
    // Sheaf's directives refer to types that are not in this document. Its own nodes have no location.
    ...validateSDL(concatAST([document, DIRECTIVES])).filter((error) => error.locations?.length),
    ...validate(directivesSchema, written, [ValuesOfCorrectTypeRule]),
  ];
  mistakes.push(...errors.filter(({ message }) => !(partial && UNDECLARED.test(message))).map(mistakeFrom));
  try {
    if (errors.length > 0 || partial) return buildASTSchema(withStandIns(document), { assumeValidSDL: true });
    const schema = buildASTSchema(document, { assumeValidSDL: true });
    mistakes.push(...validateSchema(schema).map(mistakeFrom));
    return schema;
  } catch (error) {
    throw new ProjectError(
      errors.length > 0 ? mistakes : [...mistakes, mistakeAt(undefined, (error as Error).message)],
    );
  }
}

/** What a project may use without declaring it: Sheaf's scalars, and root types that every file only extends. */
function supplied(written: DocumentNode): DocumentNode {
  const declared = declaredNames(written);
  const extended = new Set(written.definitions.filter(isTypeExtensionNode).map(({ name }) => name.value));
  const roots = ["Query", "Mutation"].filter((name) => extended.has(name)).map((name) => bare("type", name));
  const offered = [...scalarsDocument.definitions, ...roots].filter(isTypeDefinitionNode);
  return documentOf(offered.filter(({ name }) => !declared.has(name.value)));
}

/** Declares each unknown type as a scalar, which lets the checks of the directives go on. */
function withStandIns(document: DocumentNode): DocumentNode {
  const known = new Set([...declaredNames(document), ...specifiedScalarTypes.map(({ name }) => name)]);
  const standIns: DefinitionNode[] = [];
  visit(document, {
    NamedType({ name }) {
      if (!known.has(name.value)) standIns.push(bare("scalar", name.value));
      known.add(name.value);
    },
  });
  return documentOf([...document.definitions, ...standIns]);
}

function declaredNames({ definitions }: DocumentNode): Set<string> {
  return new Set(definitions.filter(isTypeDefinitionNode).map(({ name }) => name.value));
}

function bare(keyword: "type" | "scalar", name: string): DefinitionNode {
  return parse(`${keyword} ${name}`, { noLocation: true }).definitions[0] as DefinitionNode;
}

function documentOf(definitions: readonly DefinitionNode[]): DocumentNode {
  return { kind: Kind.DOCUMENT, definitions };
}
