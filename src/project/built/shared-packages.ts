import { createRequire } from "node:module";

/** The packages that a bundle takes from the Sheaf that runs it, since `instanceof` and loaders need one copy. */
export const SHARED_PACKAGES = /^(graphql|sheaf-gateway)(\/|$)/;

/** Part of the format: bundles call the global under this symbol. */
const KEY = "sheaf.build.require";

const requireOwn = createRequire(import.meta.url);

export function offerSharedPackages(): void {
  Reflect.set(globalThis, Symbol.for(KEY), requireOwn);
}

/** The source of a module that stands for a shared package within a bundle. */
export function standInFor(specifier: string): string {
  const names = Object.keys(requireOwn(specifier)).filter((name) => name !== "default" && name !== "__esModule");
  return [
    `const shared = globalThis[Symbol.for("${KEY}")](${JSON.stringify(specifier)});`,
    `export const { ${names.join(", ")} } = shared;`,
    "export default shared.default ?? shared;",
  ].join("\n");
}
