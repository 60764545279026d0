import type { ResolveHook } from "node:module";
import { inScope } from "./scope.ts";

/** Without `"type": "module"` tsx would make CommonJS of a config, which loses top-level await and copies Sheaf. */
export const resolve: ResolveHook = async (specifier, context, next) => {
  const fromConfig = inScope(context.parentURL);
  const resolved = await next(specifier, context);
  return fromConfig && /\.tsx?(\?|$)/.test(resolved.url) ? { ...resolved, format: "module" } : resolved;
};
