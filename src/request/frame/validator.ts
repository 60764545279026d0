import type { FrameReply } from "./reply.ts";

export type ValidationResult<Issue = unknown> =
  { readonly valid: true } | { readonly valid: false; readonly error: readonly Issue[] };

/** A zod schema, or any other Standard Schema. */
export interface Schema {
  readonly "~standard": { validate(value: unknown): SchemaResult | Promise<SchemaResult> };
}

interface SchemaResult {
  readonly issues?: readonly unknown[] | undefined;
}

export interface Validator {
  /** With "exception", a pass validator that rejects throws a `JinValidationError`. */
  readonly type?: "exception" | "value";
  /** Picks what to validate; the reply's `data` by default. */
  getData?(reply: FrameReply): unknown;
  readonly validator: Schema | ((data: never) => ValidationResult | Promise<ValidationResult>);
}

export interface Validators {
  readonly pass?: Validator | Schema;
  readonly fail?: Validator | Schema;
}

/** For validators that are written as classes. */
export abstract class BaseValidator<Data = unknown, Issue = unknown> implements Validator {
  readonly type: "exception" | "value";

  constructor({ type = "value" }: Pick<Validator, "type"> = {}) {
    this.type = type;
  }

  abstract validator(data: Data): ValidationResult<Issue> | Promise<ValidationResult<Issue>>;
}

/** A successful answer that its validator rejected. The message may reach clients, so it quotes nothing of the answer. */
export class JinValidationError extends Error {
  override readonly name = "JinValidationError";
  readonly reply: FrameReply;
  readonly validated: ValidationResult;

  constructor(frameName: string, reply: FrameReply) {
    super(`The answer to ${frameName} was rejected by its pass validator.`);
    this.reply = reply;
    this.validated = reply.$validated;
  }
}

export async function validate(check: Validator | Schema, reply: FrameReply): Promise<ValidationResult> {
  if ("~standard" in check) return validateWithSchema(check, reply.data);
  const data = check.getData ? check.getData(reply) : reply.data;
  const { validator } = check;
  return "~standard" in validator ? validateWithSchema(validator, data) : validator.call(check, data as never);
}

export function throwsOnRejection(check: Validator | Schema | undefined): boolean {
  return check !== undefined && "type" in check && check.type === "exception";
}

async function validateWithSchema(schema: Schema, data: unknown): Promise<ValidationResult> {
  const { issues } = await schema["~standard"].validate(data);
  return issues ? { valid: false, error: issues } : { valid: true };
}
