import { isUtf8 } from "node:buffer";
import { readFile } from "node:fs/promises";
import { type Place, ProjectError } from "./mistake.ts";

const SAVE_AS_UTF8 = "Save the file as UTF-8.";

/**
 * Reads a user's file however it was saved: UTF-8 or marked UTF-16, with any line ending.
 * Throws a ProjectError, which calls the file `name`, where it would otherwise have to guess.
 */
export async function readText(path: string, name: string = path): Promise<string> {
  const bytes = await readFile(path).catch((error: NodeJS.ErrnoException) => {
    throw new ProjectError([{ message: `The file cannot be read (${error.code}).`, place: { file: name } }]);
  });
  const text = decode(bytes, name).replace(/\r\n?/g, "\n");
  if (!text.includes("\0")) return text;
  const message = "The file holds zero bytes, as UTF-32 does, or UTF-16 with no byte-order mark.";
  throw new ProjectError([{ message, hint: SAVE_AS_UTF8, place: { file: name } }]);
}

function decode(bytes: Buffer, file: string): string {
  const mark = bytes.toString("hex", 0, 2);
  const encoding = mark === "fffe" ? "utf-16le" : mark === "feff" ? "utf-16be" : "utf-8";
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    const place: Place = encoding === "utf-8" ? { file, line: firstLineNotUtf8(bytes) } : { file };
    throw new ProjectError([
      { message: `The text is not valid ${encoding.toUpperCase()}.`, hint: SAVE_AS_UTF8, place },
    ]);
  }
}

function firstLineNotUtf8(bytes: Buffer): number {
  const lines = bytes.toString("latin1").split(/\r\n?|\n/);
  return lines.findIndex((line) => !isUtf8(Buffer.from(line, "latin1"))) + 1;
}
