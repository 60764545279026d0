import type { ResolveHook } from "node:module";
import { inScope } from "./scope.ts";

const SHEAFS_OWN = /^(graphql|sheaf-gateway)(\/|$)/;
const COMPILED_PACKAGE_FILE = /^(?<file>file:.*\/node_modules\/.*\.m?js)\?/;

/** Under a namespace tsx would load every package a second time, where `instanceof` and loaders need one copy. */
export const resolve: ResolveHook = async (specifier, context, next) => {
  if (!inScope(context.parentURL)) return next(specifier, context);
  if (SHEAFS_OWN.test(specifier)) return next(specifier, { ...context, parentURL: import.meta.url });
  const resolved = await next(specifier, context);
  const url = resolved.format === "module" && COMPILED_PACKAGE_FILE.exec(resolved.url)?.groups?.file;
  return url ? { ...resolved, url } : resolved;
};
