import { type Answer, decode, decodeText } from "../answer.ts";
import type { ValidationResult } from "./validator.ts";

interface Outcome<Ok extends boolean, Data> {
  readonly ok: Ok;
  readonly status: number;
  /** Names are in lower case. A repeated header is a list. */
  readonly headers: Answer["headers"];
  readonly data: Data;
  /** False when a validator rejected the answer. */
  readonly valid: boolean;
  readonly $validated: ValidationResult;
}

export type FrameReply<Pass = unknown, Fail = unknown> = Outcome<true, Pass> | Outcome<false, Fail>;

const VALID: ValidationResult = Object.freeze({ valid: true });

/** A class, so that `headers` are parsed only for those who read them. */
export class Reply {
  readonly ok: boolean;
  readonly status: number;
  readonly data: unknown;
  valid = true;
  $validated = VALID;
  readonly #answer: Answer;

  constructor(ok: boolean, answer: Answer, upstreamName: string) {
    this.ok = ok;
    this.status = answer.status;
    this.data = ok ? decode(answer, upstreamName, true) : decodeFailure(answer, upstreamName);
    this.#answer = answer;
  }

  get headers(): Answer["headers"] {
    return this.#answer.headers;
  }
}

/** Error pages often come from a proxy, whatever their content type says, and must not hide the status. */
function decodeFailure(answer: Answer, upstreamName: string): unknown {
  try {
    return decode(answer, upstreamName, true);
  } catch {
    return decodeText(answer);
  }
}
