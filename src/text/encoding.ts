import { StepError } from "./step-error";

export type UnicodeEncoding = "utf-8" | "utf-16le" | "utf-16be";

export function encodingOfMark(bytes: Uint8Array): UnicodeEncoding | undefined {
  if (bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf) return "utf-8";
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  return undefined;
}

/** Undefined when the bytes are not valid in that encoding. A byte-order mark is dropped. */
export function decodeStrictly(bytes: Uint8Array, encoding: string): string | undefined {
  const decoder = new TextDecoder(encoding, { fatal: true });
  try {
    // Node 20 reads windows-1252 as Latin-1, losing € and curly quotes, unless it is streaming.
    return decoder.decode(bytes, { stream: decoder.encoding === "windows-1252" });
  } catch {
    return undefined;
  }
}

export function encode(text: string, encoding: UnicodeEncoding): Buffer {
  if (encoding === "utf-8") return Buffer.from(text);
  const bytes = Buffer.from(text, "utf16le");
  return encoding === "utf-16le" ? bytes : bytes.swap16();
}

export function encodingOf(bytes: Buffer): UnicodeEncoding {
  // Without a mark, UTF-16 shows in the zero half of its first character.
  return encodingOfMark(bytes) ?? (bytes[0] === 0 ? "utf-16be" : bytes[1] === 0 ? "utf-16le" : "utf-8");
}

/** Refuses to guess at a legacy code page. */
export function decodeFile(bytes: Buffer, file: string): string {
  const text = decodeStrictly(bytes, encodingOf(bytes));
  if (text !== undefined && !text.includes("\0")) return text;
  throw notUtf8(file, bytes.toString().split("\ufffd")[0]?.split("\n").length ?? 1);
}

export function notUtf8(file: string, line: number): StepError {
  return new StepError(
    `${file}:${line} has a damaged character, probably a letter with an accent. The file must be saved as UTF-8.`,
  );
}
