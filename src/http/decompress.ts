import { messageOf } from "../text/words";
import { TransferError } from "./causes";
import { type HttpResponse, headerValue } from "./message";
import { tooLarge } from "./send";

type Decoder = (bytes: Buffer, options: { maxOutputLength: number }) => Buffer;

const MOST_CODINGS = 5;

function decoderFor(coding: string, bytes: Buffer): Decoder | undefined {
  const zlib = require("node:zlib") as typeof import("node:zlib") & { zstdDecompressSync?: Decoder };
  if (coding === "gzip" || coding === "x-gzip") return zlib.gunzipSync;
  // Some servers leave out the zlib wrapper that "deflate" calls for.
  if (coding === "deflate") return ((bytes[0] ?? 0) & 0x0f) === 8 ? zlib.inflateSync : zlib.inflateRawSync;
  if (coding === "br") return zlib.brotliDecompressSync;
  return coding === "zstd" ? zlib.zstdDecompressSync : undefined;
}

export function decompress({ headers, body }: HttpResponse, maxBodyBytes: number): Buffer {
  const written = headerValue(headers, "content-encoding");
  if (written === undefined || body.length === 0) return body;
  const codings = written
    .toLowerCase()
    .split(/\s*,\s*/)
    .filter((coding) => coding !== "" && coding !== "identity");
  if (codings.length > MOST_CODINGS) throw new TransferError(`its body is compressed more than ${MOST_CODINGS} times.`);
  return codings.reduceRight((bytes, coding) => {
    const decode = decoderFor(coding, bytes);
    if (!decode)
      throw new TransferError(`its body has the Content-Encoding "${coding}", which cannot be decoded here.`);
    try {
      return decode(bytes, { maxOutputLength: maxBodyBytes });
    } catch (error) {
      if (error instanceof RangeError) throw tooLarge(maxBodyBytes);
      throw new TransferError(`its body is not valid ${coding} (${messageOf(error)}).`);
    }
  }, body);
}
