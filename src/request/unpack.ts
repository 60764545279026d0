import { promisify } from "node:util";
import { brotliDecompress, gunzip, inflate, inflateRaw } from "node:zlib";

type Unpacker = (bytes: Buffer, options: { maxOutputLength: number }) => Promise<Buffer>;

const inflateWrapped = promisify(inflate);
const inflateBare = promisify(inflateRaw);

const UNPACKERS = new Map<string, Unpacker>([
  ["gzip", promisify(gunzip)],
  ["x-gzip", promisify(gunzip)],
  ["br", promisify(brotliDecompress)],
  // RFC 9110 asks for a zlib wrapper, which some servers leave out.
  ["deflate", (bytes, options) => (hasZlibWrapper(bytes) ? inflateWrapped : inflateBare)(bytes, options)],
]);

/** Each layer can cost `maxBytes` of work, and no honest server stacks more. */
const MAX_CODINGS = 3;

export const ACCEPT_ENCODING = "gzip, deflate, br";

/** Undoes a `Content-Encoding`. Names that are no compression, such as "identity" or a stray "utf-8", are skipped. */
export async function unpack(packed: Buffer, contentEncoding: string, maxBytes: number): Promise<Buffer> {
  const unpackers = contentEncoding.split(",").flatMap((name) => UNPACKERS.get(name.trim().toLowerCase()) ?? []);
  if (unpackers.length > MAX_CODINGS) throw new Error(`The body is packed more than ${MAX_CODINGS} times.`);
  let bytes = packed;
  for (const unpacker of unpackers.reverse()) bytes = await unpacker(bytes, { maxOutputLength: maxBytes });
  return bytes;
}

/** Whether `unpack` failed because the body passed `maxBytes`. */
export function isTooLarge(error: unknown): boolean {
  return error instanceof Error && "code" in error && error.code === "ERR_BUFFER_TOO_LARGE";
}

/** RFC 1950: compression method 8, in two bytes that make a multiple of 31. */
function hasZlibWrapper(bytes: Buffer): boolean {
  return bytes.length >= 2 && (bytes.readUInt8(0) & 0x0f) === 8 && bytes.readUInt16BE(0) % 31 === 0;
}
