import { type ASTNode, type GraphQLError, getLocation, Kind, type Source, type StringValueNode } from "graphql";

/** Lines and columns count from 1. */
export interface Place {
  file: string;
  line?: number;
  column?: number;
}

/** Something wrong in a user's project: what it is, what to do about it, and where. */
export interface Mistake {
  message: string;
  hint?: string;
  place?: Place;
}

/** Every mistake in a project at once, so that one run shows all that there is to fix. */
export class ProjectError extends Error {
  override readonly name = "ProjectError";
  readonly mistakes: readonly Mistake[];

  constructor(mistakes: readonly Mistake[]) {
    const distinct = new Map(mistakes.toSorted(byPlace).map((mistake) => [formatMistake(mistake), mistake]));
    super([...distinct.keys()].join("\n"));
    this.mistakes = [...distinct.values()];
  }
}

/** A mistake at a node or, given an offset into the value of a string node, at that character. */
export function mistakeAt(node: ASTNode | undefined, message: string, hint?: string, offsetInString?: number): Mistake {
  const mistake: Mistake = hint === undefined ? { message } : { message, hint };
  if (!node?.loc) return mistake;
  const { source, start, end } = node.loc;
  const inside = node.kind === Kind.STRING && offsetInString !== undefined;
  const skipped = inside ? offsetInLiteral(node, source.body.slice(start, end), offsetInString) : 0;
  return { ...mistake, place: placeIn(source, start + skipped) };
}

/** One of graphql-js's own complaints, as a mistake. */
export function mistakeFrom({ message, source, positions }: GraphQLError): Mistake {
  const position = positions?.[0];
  return source && position !== undefined ? { message, place: placeIn(source, position) } : { message };
}

export function placeIn(source: Source, position: number): Place {
  return { file: source.name, ...getLocation(source, position) };
}

const ESCAPE_OR_UNIT = /\\u\{(?<codePoint>[\da-f]+)\}|\\u[\da-f]{4}|\\.|./gis;

/** Quotes, escapes and a block's indentation make a literal longer than its value. */
function offsetInLiteral({ block, value }: StringValueNode, literal: string, offset: number): number {
  if (block) {
    let position = 3;
    for (const unit of value.slice(0, offset + 1).split("")) position = literal.indexOf(unit, position) + 1;
    return Math.max(position - 1, 0);
  }
  let length = 0;
  for (const { index, groups } of literal.slice(1).matchAll(ESCAPE_OR_UNIT)) {
    if (length >= offset) return index + 1;
    length += groups?.codePoint ? String.fromCodePoint(Number.parseInt(groups.codePoint, 16)).length : 1;
  }
  return 0;
}

export function formatPlace({ file, line, column }: Place): string {
  return [file, line, column].filter((part) => part !== undefined).join(":");
}

function formatMistake({ message, hint, place }: Mistake): string {
  const where = place && formatPlace(place);
  const headline = where ? `${where}  ${message}` : message;
  return hint ? `${headline}\n  ${hint}` : headline;
}

function byPlace({ place: a }: Mistake, { place: b }: Mistake): number {
  return (
    (a?.file ?? "").localeCompare(b?.file ?? "", "en") ||
    (a?.line ?? 0) - (b?.line ?? 0) ||
    (a?.column ?? 0) - (b?.column ?? 0)
  );
}
