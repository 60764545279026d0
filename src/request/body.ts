import { ExactNumber } from "../json/exact-number.ts";
import { stringify } from "../json/stringify.ts";
import { InputError } from "../validate/input-error.ts";

const FORM_TYPE = /^\s*application\/x-www-form-urlencoded\s*(?:;|$)/i;
const JSON_TYPE = /^[^;]*[/+]json\s*(?:;|$)/i;

/** Writes a request's body as its content type asks. */
export function encodeBody(content: unknown, contentType: string): string | undefined {
  if (typeof content === "string" && !JSON_TYPE.test(contentType)) return content;
  return FORM_TYPE.test(contentType) ? encodeForm(content) : stringify(content);
}

function encodeForm(content: unknown): string {
  if (!hasMembers(content) || Array.isArray(content)) {
    throw new InputError([{ location: "body", name: "", description: "must be an object, to be sent as a form" }]);
  }
  const form = new URLSearchParams();
  for (const [name, value] of Object.entries(content)) addField(form, name, value);
  return form.toString();
}

/** Forms have no standard for nesting. This is the spelling that most servers read: `tag=a&tag=b&lines[0][sku]=c`. */
function addField(form: URLSearchParams, name: string, value: unknown): void {
  if (Array.isArray(value)) {
    for (const [index, item] of value.entries()) addField(form, hasMembers(item) ? `${name}[${index}]` : name, item);
  } else if (hasMembers(value)) {
    for (const [key, member] of Object.entries(value)) addField(form, `${name}[${key}]`, member);
  } else if (value !== undefined) {
    form.append(name, String((value instanceof Date ? value.toJSON() : value) ?? ""));
  }
}

function hasMembers(value: unknown): value is object {
  return typeof value === "object" && value !== null && !(value instanceof ExactNumber || value instanceof Date);
}
