import { childOf } from "../../../json/path";
import { stringify } from "../../../json/print";
import type { Scope } from "../../../runtime/values/scope";
import { docStringPieces } from "../../../template/bind/text-pieces";
import type { Node } from "../../../template/bind/tree";
import { compile } from "../../../template/match/compile";
import { atPath } from "../../../template/ops/build";
import type { Source } from "../../../template/syntax/source";
import { absent, allOf, any, at, exactly, oneOf, passing, preferably } from "./nodes";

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
  const asText = allOf(atPath(["text"], allOf(node, any("String"))), absent("body"), absent("bytes"));
  return oneOf(asText, inAnyText(node));
}

/** The doc string itself keeps the line breaks, which its template does not. */
export function textLike(source: Source, scope: Scope): Node {
  const written = scope
    .text(source)

    .replaceAll("...", "etc");
  return text(
    allOf({ kind: "text", pieces: docStringPieces(source, scope.variables), at }, preferably(exactly(written))),
  );
}
