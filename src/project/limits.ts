export interface Limits {
  /** Upstream calls in one operation. */
  readonly calls: number;
  readonly bodyBytes: number;
  /** Objects, list items and resolved fields in one operation. */
  readonly values: number;
  readonly answerBytes: number;
}

const DEFAULTS: Limits = { calls: 1000, bodyBytes: 1_048_576, values: 500_000, answerBytes: 33_554_432 };

export function limitsOf(chosen: Partial<Limits> = {}): Limits {
  return { ...DEFAULTS, ...Object.fromEntries(Object.entries(chosen).filter(([, value]) => value !== undefined)) };
}
