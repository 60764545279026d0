import type { Readable } from "node:stream";
import { LimitError } from "../validate/limit-error.ts";
import { refuse, refuseInput } from "./refusal.ts";

/** Reads a request's body, and refuses it as soon as it is too large. */
export function readBody(stream: Readable, mostBytes: number): Promise<Buffer<ArrayBuffer>> {
  return new Promise((resolve, reject) => {
    const chunks: Buffer<ArrayBuffer>[] = [];
    let bytes = 0;
    stream.on("data", (chunk: Buffer<ArrayBuffer>) => {
      const before = bytes;
      bytes += chunk.length;
      // The rest is read and dropped: a client that is cut off while it still sends never sees the refusal.
      if (bytes <= mostBytes) chunks.push(chunk);
      else if (before <= mostBytes) reject(tooLarge(mostBytes));
    });
    stream.on("end", () => resolve(chunks.length === 1 ? (chunks[0] as Buffer<ArrayBuffer>) : Buffer.concat(chunks)));
    stream.on("error", () => reject(refuseInput({ location: "body", name: "", description: "was cut short" })));
  });
}

function tooLarge(mostBytes: number): Error {
  return refuse(new LimitError("bodyBytes", `The request's body is larger than ${mostBytes} bytes.`), 413);
}
