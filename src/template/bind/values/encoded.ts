import { isUtf8 } from "node:buffer";
import { jsonIn } from "../../../json/parse";
import { isObject, type JsonObject } from "../../../json/value";

const TOKEN = /^([\w-]+)={0,2}\.([\w-]+)={0,2}\.[\w-]*={0,2}$/;

export function encodeBase64(text: string): string {
  return Buffer.from(text).toString("base64");
}

/** In either alphabet, padded or not, and in lines or not. Undefined unless it holds UTF-8. */
export function decodeBase64(text: string): string | undefined {
  const letters = text.replace(/\r?\n/g, "");
  const bytes = Buffer.from(letters, "base64");
  // Node skips what it cannot read, so only text that its bytes spell again is Base64.
  const padding = "=".repeat((3 - (bytes.length % 3)) % 3);
  const padded = letters.endsWith("=") ? letters : letters + padding;
  const isSpelled = padded === bytes.toString("base64") || padded === bytes.toString("base64url") + padding;
  return isSpelled && isUtf8(bytes) ? bytes.toString() : undefined;
}

/** The claims of a JSON Web Token. Its signature is not checked. */
export function claimsOf(token: string): JsonObject | undefined {
  const [header, claims] = (TOKEN.exec(token) ?? []).slice(1).map((part) => jsonIn(decodeBase64(part) ?? ""));
  return isObject(header) && typeof header.alg === "string" && isObject(claims) ? claims : undefined;
}
