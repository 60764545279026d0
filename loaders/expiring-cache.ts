export interface ExpiringCacheOptions {
  /** The most entries to keep. The one that was used longest ago makes room. */
  readonly max: number;
  /** Milliseconds from storing an entry to its end, however often it is read. */
  readonly maxAge: number;
}

interface Entry<V> {
  readonly value: V | Promise<V>;
  readonly expiresAt: number;
}

/** A bounded cache for `load`. It starts no timer: an expired entry leaves when it is read or pushed out. */
export class ExpiringCache<K, V> {
  // A Map keeps the order of insertion, so an entry is inserted again on each use and the first is the stalest.
  readonly #entries = new Map<K, Entry<V>>();
  readonly #max: number;
  readonly #maxAge: number;

  constructor({ max, maxAge }: ExpiringCacheOptions) {
    if (!Number.isInteger(max) || max < 1) {
      throw new RangeError(`An ExpiringCache's max must be a whole number above 0, but it is ${describe(max)}.`);
    }
    if (typeof maxAge !== "number" || !(maxAge > 0)) {
      throw new RangeError(`An ExpiringCache's maxAge must be milliseconds above 0, but it is ${describe(maxAge)}.`);
    }
    this.#max = max;
    this.#maxAge = maxAge;
  }

  get(key: K): V | Promise<V> | undefined {
    const entry = this.#entries.get(key);
    if (entry === undefined) return undefined;
    this.#entries.delete(key);
    if (performance.now() >= entry.expiresAt) return undefined;
    this.#entries.set(key, entry);
    return entry.value;
  }

  set(key: K, value: V | Promise<V>): this {
    this.#entries.delete(key);
    if (this.#entries.size === this.#max) this.#entries.delete(this.#entries.keys().next().value as K);
    this.#entries.set(key, { value, expiresAt: performance.now() + this.#maxAge });
    return this;
  }

  delete(key: K): boolean {
    return this.#entries.delete(key);
  }

  clear(): void {
    this.#entries.clear();
  }
}

function describe(value: unknown): string {
  return typeof value === "string" ? JSON.stringify(value) : String(value);
}
