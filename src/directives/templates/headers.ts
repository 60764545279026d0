import { isHeaderName, isHopByHop } from "../../request/headers.ts";
import type { Spot } from "../wiring.ts";
import { type Bind, compileText } from "./text.ts";

/** Compiles a list of `Name: value` templates. */
export function compileHeaders<From>(
  lines: readonly string[],
  spot: Spot,
  bind: Bind<From>,
): (from: From) => Record<string, unknown> {
  const headers = lines.flatMap((line, index) => {
    const [lead, given] = /^([^:]*):[ \t]*/.exec(line) ?? [];
    if (lead === undefined || given === undefined) {
      spot.at(index).report("a header has no colon.", 'Write it as "Name: value".');
      return [];
    }
    const name = checkHeaderName(given.trim(), spot.at(index));
    return [[name, compileText(line, spot.at(index), bind, lead.length)] as const];
  });
  return (from) => Object.fromEntries(headers.map(([name, fill]) => [name, fill(from)]));
}

/** The name in lower case, after reporting one that cannot be passed from one connection to another. */
export function checkHeaderName(given: string, spot: Spot): string {
  const name = given.toLowerCase();
  if (!isHeaderName(name)) spot.report(`${JSON.stringify(given)} is not a header name.`);
  else if (isHopByHop(name) || name === "content-length" || name === "content-encoding") {
    spot.report(`${given} describes one connection or one message, and Sheaf sets it.`, "Remove it.");
  }
  return name;
}
