export type HeaderValues = Readonly<Record<string, string | undefined>>;

/** Gives the headers of an upstream's next call. It serves every caller alike, and so is told nothing of them. */
export interface HeaderProvider {
  (): HeaderValues | Promise<HeaderValues>;
  /** Hears that the upstream answered 401 to what it gave. With this method, that call is made once more. */
  refused?(headers: HeaderValues): void;
}
