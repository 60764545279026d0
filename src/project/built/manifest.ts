import { createHash } from "node:crypto";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { z } from "zod";
import { ProjectError } from "../mistake.ts";
import { readText } from "../text.ts";

export const MANIFEST_FILE = "sheaf-build.json";
export const BUNDLE_FILE = "sheaf.config.mjs";
export const TYPES_FILE = "sheaf.types.json";

const VERSION = 1;

/** A build's files, by their paths within it. */
export type Files = Map<string, string | Uint8Array>;

const manifestSchema = z.object({
  version: z.literal(VERSION),
  hash: z.string(),
  files: z.array(z.string().refine(isFileName)),
});

export type Manifest = z.infer<typeof manifestSchema>;

export function isBuild(dir: string): boolean {
  return existsSync(join(dir, MANIFEST_FILE));
}

/** A path that stays inside the folder on every system, and is neither the manifest nor hidden, as .env is. */
export function isFileName(name: string): boolean {
  return name.toLowerCase() !== MANIFEST_FILE && name.split("/").every((part) => /^(?!\.)[^\\:\0]+$/.test(part));
}

export function manifestOf(files: Files): Manifest {
  const names = [...files.keys()].sort();
  const digests = names.map((name) => [name, sha256(files.get(name) ?? "")]);
  return { version: VERSION, hash: sha256(JSON.stringify(digests)), files: names };
}

export async function readManifest(dir: string): Promise<Manifest> {
  const place = { file: join(dir, MANIFEST_FILE) };
  const value = parseOrNull(await readText(place.file));
  if (typeof value?.version === "number" && value.version !== VERSION) {
    const message = `This build has format version ${value.version}, and this Sheaf reads version ${VERSION}.`;
    throw new ProjectError([{ message, hint: "Upgrade Sheaf, or build again into an empty folder.", place }]);
  }
  const { data } = manifestSchema.safeParse(value);
  if (data) return data;
  throw new ProjectError([{ message: "The manifest is damaged.", hint: "Build again into an empty folder.", place }]);
}

function parseOrNull(text: string): { version?: unknown } | null {
  try {
    return JSON.parse(text);
  } catch {
    return null;
  }
}

function sha256(content: string | Uint8Array): string {
  return createHash("sha256").update(content).digest("hex");
}
