import { mkdir, realpath, rename, rm, writeFile } from "node:fs/promises";
import { dirname } from "node:path";

/** Writes a file whole or not at all. A link stays a link. */
export async function writeAtomically(path: string, content: string | Uint8Array, mode?: number): Promise<void> {
  const target = await realpath(path).catch(() => path);
  const draft = `${target}.${crypto.randomUUID()}.tmp`;
  await mkdir(dirname(target), { recursive: true });
  try {
    await writeFile(draft, content, { mode, flag: "wx", flush: true });
    await rename(draft, target);
  } finally {
    await rm(draft, { force: true });
  }
}
