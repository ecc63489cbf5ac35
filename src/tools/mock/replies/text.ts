import { childOf } from "../../../json/path";
import { stringify } from "../../../json/print";
import type { Node } from "../../../template/bind/tree";
import { compile } from "../../../template/match/compile";
import { allOf, atPath, ofType, oneOf } from "../../../template/ops/build";
import { absent, passing } from "./constraints";

/** Holds for the text of the body, in whichever form other checks have given that. */
export function inAnyText(node: Node): Node {
  const matcher = compile(node);
  return passing((reply) => {
    const [body, text, bytes] = ["body", "text", "bytes"].map((part) => childOf(reply, part));
    return matcher.accepts(
      body === undefined ? (text ?? Buffer.from(String(bytes ?? ""), "base64").toString()) : stringify(body),
    );
  });
}

export function text(node: Node): Node {
  const asText = allOf(atPath(["text"], allOf(node, ofType("String"))), absent("body"), absent("bytes"));
  return oneOf(asText, inAnyText(node));
}
