/** Starts the namespace that tsx writes into the URL of each file that a config brings in. */
export const SCOPE_PREFIX = "sheaf-config-";

export function inScope(url: string | undefined): boolean {
  return url?.split("?")[1]?.includes(SCOPE_PREFIX) ?? false;
}
