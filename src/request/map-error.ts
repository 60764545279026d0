/** An answer whose status was not expected. */
export interface UpstreamFailure {
  readonly status: number;
  readonly headers: Readonly<Record<string, string | string[] | undefined>>;
  /** Decoded, if it is JSON; else its text. */
  // biome-ignore lint/suspicious/noExplicitAny: only the user knows this type, and `unknown` would refuse theirs.
  readonly body: any;
}

/** Gives the error that clients see in place of `E_EXPECT`, or nothing to leave it. */
export type MapError = (
  failure: UpstreamFailure,
) => { message: string; extensions?: Record<string, unknown> } | undefined;
