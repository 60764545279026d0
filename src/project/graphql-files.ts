import { readdir, realpath, stat } from "node:fs/promises";
import { join, posix } from "node:path";
import { isBuild } from "./built/manifest.ts";
import { ProjectError } from "./mistake.ts";

const SKIPPED_FOLDERS = new Set(["node_modules", "dist", "build"]);

/** The *.graphql files under `dir`, as relative paths in name order. What two links lead to is listed once. */
export async function findGraphqlFiles(dir: string): Promise<string[]> {
  const files: string[] = [];
  const visited = new Set<string>();

  async function visit(name: string): Promise<void> {
    const path = join(dir, name);
    // A broken link is passed over, unless its name says that it is part of the project: then reading it complains.
    const real = await realpath(path).catch(() => path);
    const isFolder = (await stat(real).catch(() => undefined))?.isDirectory();
    const wanted = isFolder ? !SKIPPED_FOLDERS.has(posix.basename(name)) && !isBuild(path) : /\.graphql$/i.test(name);
    if (!wanted || visited.has(real)) return;
    visited.add(real);
    if (!isFolder) return void files.push(name);
    const entries = await readdir(path).catch((error: NodeJS.ErrnoException) => {
      throw new ProjectError([{ message: `The folder cannot be read (${error.code}).`, place: { file: name } }]);
    });
    for (const entry of entries.sort()) {
      if (!entry.startsWith(".")) await visit(posix.join(name, entry));
    }
  }

  await visit(".");
  return files;
}
