import { isUtf8 } from "node:buffer";
import { decodeStrictly, encodingOfMark } from "../text/encoding";
import { TransferError } from "./causes";

/** A byte-order mark outranks the declared charset, and UTF-8 is the default. Nothing is ever replaced by U+FFFD. */
export function decodeText(body: Buffer, charset: string | null | undefined): string {
  const mark = encodingOfMark(body);
  const encoding = mark ?? (charset || "utf-8");
  if (!mark && /^utf-?8$/i.test(encoding) && isUtf8(body)) return body.toString();
  let text: string | undefined;
  try {
    text = decodeStrictly(body, encoding);
  } catch {
    throw new TransferError(`its body has the unknown charset "${encoding}".`);
  }
  if (text !== undefined) return text;
  throw new TransferError(
    `its body is not valid ${encoding.toUpperCase()}. The API must send that, or name its real charset.`,
  );
}
