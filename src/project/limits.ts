export interface Limits {
  /** Upstream calls in one operation. */
  readonly calls: number;
}

export const DEFAULT_LIMITS: Limits = { calls: 1000 };
