import type { Readable, Transform } from "node:stream";
import { messageOf } from "../text/words";
import { TransferError, tooLarge } from "./causes";
import { type HeaderMap, headerValue } from "./message";

interface Decoder {
  whole(bytes: Buffer, options: { maxOutputLength: number }): Buffer;
  stream(): Transform;
}

const MOST_CODINGS = 5;

/** Bodies that are left as they came, and why. A plugin that replaces one thereby mends it. */
const faults = new WeakMap<Buffer, TransferError>();

/** The bytes for a step to read. Throws if they could not be decompressed. */
export function readable(body: Buffer): Buffer {
  const fault = faults.get(body);
  if (fault) throw fault;
  return body;
}

export function decompress(body: Buffer, headers: HeaderMap, maxBodyBytes: number): Buffer {
  if (body.length === 0) return body;
  try {
    return codingsOf(headers).reduce((bytes, coding) => {
      const decoder = decoderFor(coding, bytes);
      try {
        return decoder.whole(bytes, { maxOutputLength: maxBodyBytes });
      } catch (error) {
        throw error instanceof RangeError ? error : invalid(coding, error);
      }
    }, body);
  } catch (error) {
    if (!(error instanceof TransferError)) throw tooLarge(maxBodyBytes);
    faults.set(body, error);
    return body;
  }
}

/** The same for a body that may never end. */
export function decompressing(body: Readable, headers: HeaderMap): Readable {
  return codingsOf(headers).reduce((source, coding) => {
    const decoded = source.pipe(decoderFor(coding).stream());
    source.on("error", (error) => decoded.destroy(error));
    return decoded;
  }, body);
}

function invalid(coding: string, error: unknown): TransferError {
  return new TransferError(`its body is not valid ${coding} (${messageOf(error)}).`);
}

/** In the order in which they are undone. */
function codingsOf(headers: HeaderMap): string[] {
  const listed = (name: string): string[] =>
    headerValue(headers, name)
      ?.toLowerCase()
      .match(/[^\s,]+/g) ?? [];
  const written = [...listed("content-encoding"), ...listed("transfer-encoding").filter((name) => name !== "chunked")];
  const codings = written.filter((coding) => coding !== "identity").reverse();
  if (codings.length > MOST_CODINGS) throw new TransferError(`its body is compressed more than ${MOST_CODINGS} times.`);
  return codings;
}

function decoderFor(coding: string, bytes?: Buffer): Decoder {
  const zlib = require("node:zlib") as typeof import("node:zlib") & {
    zstdDecompressSync?: Decoder["whole"];
    createZstdDecompress: Decoder["stream"];
  };
  if (coding === "gzip" || coding === "x-gzip") return { whole: zlib.gunzipSync, stream: zlib.createGunzip };
  if (coding === "br") return { whole: zlib.brotliDecompressSync, stream: zlib.createBrotliDecompress };
  if (coding === "zstd" && zlib.zstdDecompressSync)
    return { whole: zlib.zstdDecompressSync, stream: zlib.createZstdDecompress };
  if (coding !== "deflate")
    throw new TransferError(`its body has the Content-Encoding "${coding}", which cannot be decoded here.`);
  // Some servers leave out the zlib wrapper that "deflate" calls for.
  const isWrapped = ((bytes?.[0] ?? 0) & 0x0f) === 8;
  return { whole: isWrapped ? zlib.inflateSync : zlib.inflateRawSync, stream: zlib.createInflate };
}
