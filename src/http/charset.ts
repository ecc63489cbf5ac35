import { isAscii, isUtf8 } from "node:buffer";
import { decodeStrictly, encodingOfMark } from "../text/encoding";
import { TransferError } from "./causes";
import { readable } from "./decompress";

/** `TextDecoder` takes these for windows-1252, in which any byte is valid. */
const ASCII = /^(?:(?:us-)?ascii|ansi_x3\.4-1968)$/i;

/** A byte-order mark outranks the declared charset, and UTF-8 is the default. Nothing is ever replaced by U+FFFD. */
export function decodeText(body: Buffer, charset: string | null | undefined): string {
  const mark = encodingOfMark(readable(body));
  const encoding = mark ?? (charset || "utf-8");
  if (!mark && /^utf-?8$/i.test(encoding) && isUtf8(body)) return body.toString();
  let text: string | undefined;
  try {
    text = ASCII.test(encoding) && !isAscii(body) ? undefined : decodeStrictly(body, encoding);
  } catch {
    throw new TransferError(`its body has the unknown charset "${encoding}".`);
  }
  if (text !== undefined) return text;
  throw new TransferError(
    `its body is not valid ${encoding.toUpperCase()}. The API must send that, or name its real charset.`,
  );
}

const NOT_ASCII = /[^\0-\x7f]/;

/** A header's value has a character for each byte on the wire. It is read as UTF-8 if it can be, or else as Latin-1. */
export function fromWire(value: string): string {
  const bytes = NOT_ASCII.test(value) && Buffer.from(value, "latin1");
  return bytes && isUtf8(bytes) ? bytes.toString() : value;
}

export function toWire(value: string): string {
  return NOT_ASCII.test(value) ? Buffer.from(value).toString("latin1") : value;
}
