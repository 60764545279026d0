interface Repeats<K> {
  /** Each key once, in first-seen order. */
  distinct: K[];
  /** For each of the original keys, its index in `distinct`. */
  places: number[];
}

// Ids tend to differ at their ends, and reading long keys whole would cost more than the Map that it avoids.
const HASHED_CHARACTERS = 8;
// Bounds the work for a key, however badly the keys collide.
const MAX_PROBES = 32;
const MAX_TABLE_BITS = 16;
const EMPTY = 0;

// One table serves every batch: it holds only hashes, and each use is synchronous.
const table = new Int32Array(1 << MAX_TABLE_BITS);

/** Tells how `keys` fold into distinct ones, as a Map compares them, or gives undefined when none repeats. */
export function findRepeats<K>(keys: readonly K[]): Repeats<K> | undefined {
  if (keys.length === 1 || surelyDistinct(keys)) return undefined;
  const distinct: K[] = [];
  const placeOf = new Map<K, number>();
  const places = keys.map((key) => {
    let place = placeOf.get(key);
    if (place === undefined) {
      place = distinct.push(key) - 1;
      placeOf.set(key, place);
    }
    return place;
  });
  return distinct.length === keys.length ? undefined : { distinct, places };
}

/**
 * Keys whose hashes all differ are distinct. A Map cannot be sized in advance and rehashes as it grows, which makes it
 * the largest cost of a load. False means only that the Map must decide.
 */
function surelyDistinct(keys: readonly unknown[]): boolean {
  // Two to four slots for each key.
  const bits = 33 - Math.clz32(keys.length);
  if (bits > MAX_TABLE_BITS) return false;
  const size = 1 << bits;
  table.fill(EMPTY, 0, size);
  for (const key of keys) {
    const hash = hashOf(key) || -1;
    // Multiplying by 2^32 over the golden ratio spreads neighbouring hashes over the table.
    let slot = Math.imul(hash, 0x9e3779b1) >>> (32 - bits);
    for (let probes = 0; table[slot] !== EMPTY; probes++) {
      if (table[slot] === hash || probes === MAX_PROBES) return false;
      slot = (slot + 1) & (size - 1);
    }
    table[slot] = hash;
  }
  return true;
}

function hashOf(key: unknown): number {
  if (typeof key === "number") return key | 0;
  if (typeof key !== "string") return 0;
  let hash = key.length;
  for (let index = Math.max(0, key.length - HASHED_CHARACTERS); index < key.length; index++) {
    hash = (Math.imul(hash, 131) + key.charCodeAt(index)) | 0;
  }
  return hash;
}
