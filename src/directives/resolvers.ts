import {
  type GraphQLField,
  type GraphQLInputField,
  type GraphQLNamedType,
  type GraphQLResolveInfo,
  type GraphQLSchema,
  isAbstractType,
  isInputObjectType,
  isObjectType,
  isScalarType,
  isSpecifiedScalarType,
  valueFromAST,
} from "graphql";
import { implementScalar, SCALARS } from "../builtins/scalars.ts";
import { CALLER, contextOf } from "../calls/context.ts";
import type { Resolver } from "./shortcut.ts";
import { didYouMean, type FieldSite, type Wiring } from "./wiring.ts";

type TypeCheck<Result> = (row: unknown, context: unknown, info: GraphQLResolveInfo) => Result;

/** Puts the config's `resolvers`, and Sheaf's scalars, into the schema. */
export function applyResolvers(wiring: Wiring): void {
  const { schema, config } = wiring;
  for (const scalar of SCALARS) {
    const declared = schema.getType(scalar.name);
    if (isScalarType(declared)) implementScalar(declared, scalar);
  }
  for (const [name, given] of Object.entries(config.resolvers ?? {})) {
    const type = schema.getType(name);
    if (!type) {
      report(wiring, name, `the schema has no type ${name}.`, didYouMean(name, Object.keys(schema.getTypeMap())));
    } else if (!isScalarType(given)) {
      for (const [key, code] of Object.entries(given ?? {}))
        if (code) applyCode(wiring, type, key, "resolve" in code ? code.resolve : code);
    } else if (isScalarType(type) && !isSpecifiedScalarType(type)) {
      implementScalar(type, given);
    } else {
      report(wiring, name, `${name} is not one of the project's scalars.`);
    }
  }
  rereadDefaults(schema);
}

export function codeResolverOf({ config }: Wiring, { type, field }: FieldSite): unknown {
  const resolvers: object = config.resolvers?.[type.name] ?? {};
  return Object.hasOwn(resolvers, field.name) ? Reflect.get(resolvers, field.name) : undefined;
}

/** Makes a mutation field drop what the operation has read, before it runs and again after. */
export function forgetReadsAround(field: GraphQLField<unknown, unknown>): void {
  const { resolve } = field;
  if (!resolve) return;
  field.resolve = async (parent, args, given, info) => {
    const caller = contextOf(given, info)[CALLER];
    caller.forget();
    try {
      return await resolve(parent, args, given, info);
    } finally {
      caller.forget();
    }
  };
}

function applyCode(wiring: Wiring, type: GraphQLNamedType, key: string, code: unknown): void {
  const fields = isObjectType(type) ? type.getFields() : {};
  const field = fields[key];
  if (key === "__resolveType" && isAbstractType(type)) {
    type.resolveType = withContext(code as TypeCheck<string>);
  } else if (key === "__isTypeOf" && isObjectType(type)) {
    type.isTypeOf = withContext(code as TypeCheck<boolean>);
  } else if (field) {
    const resolve = code as Resolver;
    field.resolve = (parent, args, context, info) => resolve(parent, args, contextOf(context, info), info);
  } else {
    const hint = didYouMean(key, isAbstractType(type) ? ["__resolveType"] : Object.keys(fields));
    report(wiring, `${type}.${key}`, `${type} has no field ${key} to resolve.`, hint);
  }
}

function withContext<Result>(check: TypeCheck<Result>): TypeCheck<Result> {
  return (row, context, info) => check(row, contextOf(context, info), info);
}

/** graphql-js read the default values before the scalars had their parsers. */
function rereadDefaults(schema: GraphQLSchema): void {
  const types = Object.values(schema.getTypeMap());
  const inputs: GraphQLInputField[] = [
    ...types.filter(isInputObjectType).flatMap((type) => Object.values(type.getFields())),
    ...types.filter(isObjectType).flatMap((type) => Object.values(type.getFields()).flatMap(({ args }) => args)),
  ];
  for (const input of inputs) {
    if (input.astNode?.defaultValue) input.defaultValue = valueFromAST(input.astNode.defaultValue, input.type);
  }
}

function report({ mistakes }: Wiring, key: string, message: string, hint?: string): void {
  mistakes.push({ message: `resolvers.${key}: ${message}`, hint });
}
