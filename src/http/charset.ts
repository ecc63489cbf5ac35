import { isAscii, isUtf8 } from "node:buffer";
import { decodeStrictly, encode, encodingOfMark } from "../text/encoding";
import { StepError } from "../text/step-error";
import { TransferError } from "./causes";
import { readable } from "./decompress";

/** `TextDecoder` takes these for windows-1252, in which any byte is valid. */
const ASCII = /^(?:(?:us-)?ascii|ansi_x3\.4-1968)$/i;

/** A byte-order mark outranks the declared charset, and UTF-8 is the default. Nothing is ever replaced by U+FFFD. */
export function decodeText(body: Buffer, charset: string | null | undefined, mediaType = ""): string {
  const mark = encodingOfMark(readable(body));
  const encoding = mark ?? (charset || "utf-8");
  // JSON is UTF-8 whatever its label says. Only bytes that cannot be UTF-8, or the zeros of UTF-16, let the label count.
  const mayBeUtf8 = /^utf-?8$/i.test(encoding) || (/[/+](?:x-nd)?json$/.test(mediaType) && !body.includes(0));
  if (!mark && mayBeUtf8 && isUtf8(body)) return body.toString();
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

/** A request's text in the charset that its Content-Type names. */
export function encodeText(text: string, charset: string | null | undefined): Buffer {
  const encoding = charset ? encodingNamed(charset) : "utf-8";
  if (encoding === "utf-8") return Buffer.from(text);
  if (encoding === "utf-16le" || encoding === "utf-16be")
    return encode(/^utf-16$/i.test(charset ?? "") ? `\ufeff${text}` : text, encoding);
  const upperHalf = Array.from({ length: encoding ? 128 : 0 }, (_, index) =>
    decodeStrictly(Uint8Array.of(128 + index), encoding ?? ""),
  );
  return Buffer.from(
    Array.from(text, (character) => {
      if (!NOT_ASCII.test(character)) return character.charCodeAt(0);
      if (upperHalf.includes(character)) return 128 + upperHalf.indexOf(character);
      throw new StepError(
        `The request's text has "${character}", which cannot be sent as ${charset}. Use charset=utf-8, or send a file.`,
      );
    }),
  );
}

function encodingNamed(charset: string): string | undefined {
  try {
    return ASCII.test(charset) ? undefined : new TextDecoder(charset).encoding;
  } catch {
    return undefined;
  }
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
