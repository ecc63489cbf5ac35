import { jsonIn } from "../../../json/parse";
import type { Json } from "../../../json/value";
import type { Node } from "../../bind/tree";
import { claimsOf, decodeBase64 } from "../../bind/values/encoded";
import type { Matcher } from "../matcher";

const DECODERS = { json: jsonIn, base64: decodeBase64, jwt: claimsOf };

/** For a string that holds another value. */
export function encodedMatcher(node: Node, encoding: keyof typeof DECODERS, inner: Matcher): Matcher {
  const heldBy = (value: Json): Json | undefined => (typeof value === "string" ? DECODERS[encoding](value) : undefined);
  return {
    node,
    accepts(value) {
      const held = heldBy(value);
      return held !== undefined && inner.accepts(held);
    },
    inspect(value, visitor) {
      const held = heldBy(value);
      if (held === undefined) visitor.changed();
      else visitor.part(inner, held);
    },
    hint(value) {
      if (typeof value !== "string" || encoding === "json") return undefined;
      if (encoding === "base64") return "it is not Base64, or its bytes are not UTF-8";
      return /^Bearer /i.test(value) ? "the word Bearer is no part of a token" : "it is not header.claims.signature";
    },
  };
}
