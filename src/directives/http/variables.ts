import { readPath, type ValuePath } from "../../json/path.ts";
import type { Values } from "../../request/definition.ts";
import { fieldSource, type Mention, type Scope, type Source } from "../templates/sources.ts";
import { compileJson, type Fill } from "../templates/text.ts";
import type { FieldSite, Spot, Use, Wiring } from "../wiring.ts";

/** Where in a request a variable stands. */
export type Place = "path" | "query" | "header" | "body";

export interface Variable {
  readonly name: string;
  readonly places: Set<Place>;
  /** What it reads from the parent's row. With nothing here, it is the same for all parents. */
  readonly inParent: readonly ValuePath[];
  readonly read: Fill<Scope>;
}

/** The variables of one `@http`, gathered as its templates mention them. */
export class Variables {
  readonly all = new Map<string, Variable>();
  readonly #wiring: Wiring;
  readonly #site: FieldSite;
  readonly #vars: Readonly<Record<string, unknown>>;
  readonly #varsSpot: Spot;

  constructor(wiring: Wiring, site: FieldSite, args: Use<"http">["args"], spot: Spot) {
    this.#wiring = wiring;
    this.#site = site;
    this.#vars = args.vars ?? {};
    this.#varsSpot = spot.at("vars");
  }

  /** Notes a mention, and gives the reader of its value. */
  use(mention: Mention, place: Place): Fill<Values> {
    const { name } = mention;
    const variable = this.all.get(name) ?? this.#define(mention);
    variable.places.add(place);
    this.all.set(name, variable);
    return (values) => values[name];
  }

  /** An unused entry is most often a filter that was meant to be in the path. */
  reportUnused(): void {
    for (const name of Object.keys(this.#vars)) {
      if (this.all.has(name)) continue;
      this.#varsSpot
        .at(name)
        .report(`the request does not use vars.${name}.`, `Add {?${name}} to the path, or remove it.`);
    }
  }

  #define(mention: Mention): Variable {
    const { name } = mention;
    const inParent: ValuePath[] = [];
    const reader = (source: Source): Fill<Scope> => {
      if (!source.inParent) return source.read;
      inParent.push(source.inParent);
      return ({ parent }) => readPath(parent, source.inParent);
    };
    const read = Object.hasOwn(this.#vars, name)
      ? compileJson(this.#vars[name], this.#varsSpot.at(name), (inner, spot, offset) =>
          reader(fieldSource(this.#wiring, this.#site, { name: inner, spot, offset })),
        )
      : reader(fieldSource(this.#wiring, this.#site, mention));
    return { name, places: new Set(), inParent, read };
  }
}

/** Undefined when there must be no call: a filter that vanished from it would ask for everybody's rows. */
export function readValues(variables: readonly Variable[], scope: Scope): Record<string, unknown> | undefined {
  const values: Record<string, unknown> = {};
  for (const variable of variables) {
    const { name, places, inParent } = variable;
    if (inParent.some((path) => readPath(scope.parent, path) == null)) return undefined;
    const value = variable.read(scope);
    if (value == null ? places.has("path") : isEmptyList(value) && (places.has("path") || places.has("query"))) {
      return undefined;
    }
    values[name] = value;
  }
  return values;
}

function isEmptyList(value: unknown): boolean {
  return Array.isArray(value) && value.every((item) => item == null);
}
