import type { ResolveHook } from "node:module";

const SHARED_WITH_SHEAF = /^(graphql|sheaf-gateway)(\/|$)/;

/**
 * Resolves the imports of a TypeScript config, ahead of tsx. Left alone, tsx would make CommonJS of it in a folder
 * with no `"type": "module"`, and would load every package a second time, where `instanceof` needs one copy.
 */
export const resolve: ResolveHook = async (specifier, context, next) => {
  const fromConfig = [specifier, context.parentURL].some((url) => url?.includes("sheaf-config-"));
  if (!fromConfig) return next(specifier, context);
  if (SHARED_WITH_SHEAF.test(specifier)) return next(specifier, { ...context, parentURL: import.meta.url });

  const resolved = await next(specifier, context);
  const { pathname, protocol } = new URL(resolved.url);
  if (protocol !== "file:") return resolved;
  if (/\.tsx?$/.test(pathname)) return { ...resolved, format: "module" };
  return pathname.includes("/node_modules/") ? { ...resolved, url: resolved.url.replace(/\?.*/, "") } : resolved;
};
