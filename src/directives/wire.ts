import {
  type GraphQLEnumType,
  type GraphQLEnumValue,
  type GraphQLInputField,
  type GraphQLInputType,
  getNullableType,
  isEnumType,
  isInputObjectType,
  isListType,
} from "graphql";
import { Spot, usesOf, type Wiring } from "./wiring.ts";

const wireNames = new WeakMap<object, string>();

function wireNameOf(member: GraphQLEnumValue | GraphQLInputField): string {
  const name = wireNames.get(member) ?? usesOf("wire", member)[0]?.args.name ?? member.name;
  wireNames.set(member, name);
  return name;
}

/** Lets an enum answer with the upstream's spelling as well as its own, which code resolvers use. */
export function applyEnumWire(wiring: Wiring, type: GraphQLEnumType): void {
  const values = type.getValues();
  if (values.every((value) => wireNameOf(value) === value.name)) return;
  const names = new Map<string, string>();
  for (const value of values) {
    const taken = names.get(wireNameOf(value));
    const spot = new Spot(wiring.mistakes, `${type}.${value.name}`, value.astNode);
    if (taken) spot.report(`${taken} is also spelt "${wireNameOf(value)}".`, "Give each value its own @wire name.");
    names.set(wireNameOf(value), value.name);
  }
  const serialize = type.serialize.bind(type);
  type.serialize = (value) => (typeof value === "object" ? undefined : names.get(String(value))) ?? serialize(value);
}

/** An argument's value, with enum values and input fields in the upstream's spelling. */
export function toWire(value: unknown, wrapped: GraphQLInputType): unknown {
  if (value == null) return value;
  const type = getNullableType(wrapped);
  if (isListType(type)) return (value as unknown[]).map((item) => toWire(item, type.ofType));
  if (isEnumType(type)) {
    const member = type.getValue(value as string);
    return member ? wireNameOf(member) : value;
  }
  if (!isInputObjectType(type)) return value;
  const given = value as Readonly<Record<string, unknown>>;
  const fields = Object.values(type.getFields()).filter(({ name }) => Object.hasOwn(given, name));
  return Object.fromEntries(fields.map((field) => [wireNameOf(field), toWire(given[field.name], field.type)]));
}
