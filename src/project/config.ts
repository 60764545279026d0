import { type GraphQLResolveInfo, type GraphQLScalarType, isScalarType, type Source } from "graphql";
import { z } from "zod";
import type { CacheOptions } from "../cache/create-store.ts";
import type { Context } from "../calls/context.ts";
import type { HeaderProvider, HeaderValues } from "../request/header-provider.ts";
import type { RuleSet } from "../validate/rules.ts";
import type { Limits } from "./limits.ts";
import { type Mistake, type Place, placeIn } from "./mistake.ts";
import { closest } from "./suggestion.ts";

// biome-ignore lint/suspicious/noExplicitAny: only the user knows these types, and `unknown` would refuse theirs.
type UserDefined = any;

type Resolver = (parent: UserDefined, args: UserDefined, context: UserDefined, info: GraphQLResolveInfo) => unknown;

/** Takes all of a field's parents at once, and gives a value or an `Error` for each, in order. */
type SetResolver = (
  parents: UserDefined[],
  args: UserDefined,
  context: Context,
) => readonly unknown[] | Promise<readonly unknown[]>;

/** Code Generator's types also allow a resolver to be written `{ resolve }`. */
type TypeResolvers = Record<string, Resolver | { resolve: Resolver } | { resolveAll: SetResolver } | undefined>;

/** What an assert is given. `validate(rules:)` passes `value`. */
export interface AssertInput {
  readonly value?: UserDefined;
  readonly claims?: Readonly<Record<string, UserDefined>>;
}

export interface Config {
  /** False leaves `parse`, `parseSubtitles`, `validate` and `ranking` out of the schema. */
  builtins?: boolean;
  /** TypeScript files, or saved descriptions, whose types `validate(type:)` knows. */
  types?: readonly string[];
  /** Named sets of asserts. Clients can run those that are `public`. */
  rules?: Record<string, RuleSet<AssertInput> & { public?: boolean }>;
  /** What code adds to the schema's upstreams, by name. */
  upstreams?: Record<string, { headers?: HeaderValues | HeaderProvider }>;
  limits?: Partial<Limits>;
  cache?: CacheOptions;
  /** "automatic" (the default) lets clients send a query's hash; "only" accepts just the project's own operations. */
  persisted?: "automatic" | "only" | false;
  /** Yoga plugins. With any, every request goes through Yoga. */
  plugins?: readonly object[];
  /** By type name: a scalar, or functions by field name, `__resolveType` and `__isTypeOf`. */
  resolvers?: Record<string, TypeResolvers | GraphQLScalarType | undefined>;
}

/** Gives a config its types. It changes nothing. */
export function defineConfig(config: Config): Config {
  return config;
}

const callable = z.custom<Resolver>((value) => typeof value === "function", "expected a function");
const resolver = z.preprocess(
  (value) => (isObject(value) ? (Reflect.get(value, "resolveAll") ?? Reflect.get(value, "resolve")) : value),
  callable,
);

const typeResolvers = z.preprocess(
  // A scalar has nothing more to check. A union would say only that neither of its branches fits.
  (value) => (isScalarType(value) ? {} : value),
  z.record(z.string(), resolver.optional(), "expected an object of functions, or a GraphQLScalarType"),
);

const ruleSet = z.strictObject({
  asserts: z.record(z.string(), callable).refine((asserts) => Object.keys(asserts).length > 0, "expected an assert"),
  ttl: z.number().positive().optional(),
  public: z.boolean().optional(),
});

const upstream = z.strictObject({
  headers: z
    .custom((value) => typeof value === "function" || isObject(value), "expected headers, or a function")
    .optional(),
});

const configSchema = z.strictObject({
  builtins: z.boolean().optional(),
  upstreams: z.record(z.string(), upstream).optional(),
  limits: z.strictObject({ calls: z.int().positive().optional() }).optional(),
  cache: z
    .strictObject({
      redis: z
        .string()
        .regex(/^(?:rediss?:\/\/|$)/, "expected a redis:// or rediss:// URL")
        .optional(),
      prefix: z.string().min(1).optional(),
      entries: z.int().positive().optional(),
      bytes: z.int().positive().optional(),
    })
    .optional(),
  persisted: z.literal(["automatic", "only", false]).optional(),
  plugins: z.array(z.custom(isObject, "expected a Yoga plugin")).optional(),
  types: z.array(z.string()).optional(),
  rules: z.record(z.string(), ruleSet).optional(),
  resolvers: z.record(z.string(), typeResolvers.optional(), "expected an object of types").optional(),
} satisfies Record<keyof Config, z.ZodType>);

/** Checks a config. The keys that are sound are kept, so that one mistake does not bring on others. */
export function checkConfig(value: unknown, source?: Source): { config: Config; mistakes: Mistake[] } {
  const issues = configSchema.safeParse(value).error?.issues ?? [];
  const mistakes = issues.flatMap(findingsOf).map(({ path, ...mistake }) => {
    return source ? { ...mistake, place: placeOfKey(source, path) } : mistake;
  });
  const unsound = new Set(issues.map((issue) => issue.path[0]));
  const entries = Object.entries(isObject(value) ? value : {});
  const sound = entries.filter(([key]) => Object.hasOwn(configSchema.shape, key) && !unsound.has(key));
  return { config: Object.fromEntries(sound), mistakes };
}

function findingsOf(issue: z.core.$ZodIssue): (Mistake & { path: string[] })[] {
  const parent = issue.path.map(String);
  if (issue.code !== "unrecognized_keys") {
    const subject = parent.length > 0 ? `The config's ${parent.join(".")}` : "The config";
    return [{ path: parent, message: `${subject} is wrong: ${issue.message.replace(/^Invalid input: /, "")}.` }];
  }
  const known = keysAt(configSchema, parent);
  return issue.keys.map((key) => {
    const path = [...parent, key];
    const suggestion = closest(key, known);
    const hint = suggestion ? `Did you mean ${suggestion}?` : `The keys here are: ${known.join(", ")}.`;
    return { path, message: `The config has an unknown key, ${path.join(".")}.`, hint };
  });
}

/** The keys that `schema` allows in the object at `path`. */
function keysAt(schema: z.core.$ZodType | undefined, path: readonly string[]): string[] {
  const [key, ...rest] = path;
  if (schema instanceof z.ZodOptional) return keysAt(schema.unwrap(), path);
  if (schema instanceof z.ZodUnion) return schema.options.flatMap((option) => keysAt(option, path));
  if (schema instanceof z.ZodRecord) return keysAt(schema.valueType, rest);
  if (schema instanceof z.ZodArray) return keysAt(schema.element, rest);
  if (!(schema instanceof z.ZodObject)) return [];
  return key === undefined ? Object.keys(schema.shape) : keysAt(schema.shape[key], rest);
}

/** Looks for each key after the one that holds it. A key that is computed, or written in another file, has no line. */
function placeOfKey(source: Source, path: readonly string[]): Place {
  let position: number | undefined;
  for (const key of path) {
    const pattern = new RegExp(`(?<![\\w$.])${key.replace(/\W/g, "\\$&")}(?=["']?\\s*[:(,}])`, "g");
    pattern.lastIndex = position ?? 0;
    position = pattern.exec(source.body)?.index;
    if (position === undefined) break;
  }
  return position === undefined ? { file: source.name } : placeIn(source, position);
}

function isObject(value: unknown): value is object {
  return typeof value === "object" && value !== null;
}
