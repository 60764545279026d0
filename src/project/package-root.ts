import { createRequire } from "node:module";
import { pathToFileURL } from "node:url";

const manifest = createRequire(import.meta.url).resolve("sheaf-gateway/package.json");

/** The folder of Sheaf's own package, whether this code runs from src/ or from dist/. */
export const packageRoot: URL = new URL(".", pathToFileURL(manifest));
