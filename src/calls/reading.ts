import { type Answer, decode } from "../request/answer.ts";

/** An answer, decoded once however many fields of the operation use it. */
export class Reading {
  readonly answer: Answer;
  readonly #upstream: string;
  #json: unknown;

  constructor(answer: Answer, upstream: string) {
    this.answer = answer;
    this.#upstream = upstream;
  }

  /** Undefined for an empty body. */
  body(acceptText: boolean): unknown {
    if (acceptText) return decode(this.answer, this.#upstream, true);
    this.#json ??= decode(this.answer, this.#upstream, false);
    return this.#json;
  }
}
