import { quoteString } from "../../json/print";
import { delegatesOf, type Node, unwrap } from "../../template/bind/tree";
import { escapeRegExp } from "../../text/words";
import { failFor } from "../exchanges/failure";
import type { Checking } from "./checking";

/** A pattern that only rules something out, as `/^(?!.*Domain)/` does. */
const NEGATIVE_PATTERN = /^\^(?:\((?:\?:)?)?\(\?![^()]*\)[.*)$]*$/;

/** The parts of a template that forbid something. */
export function prohibitionsIn(template: Node): Node[] {
  const node = unwrap(template);
  if (node.kind === "not" || (node.kind === "pattern" && NEGATIVE_PATTERN.test(node.regex.source))) return [node];
  const inner = delegatesOf(node).flatMap(prohibitionsIn);
  return node.kind === "oneOf" && inner.length > 0 ? [node] : inner;
}

/** The texts among a node's choices. A variable's value is meant exactly. */
function textsIn(template: Node): string[] {
  const node = unwrap(template);
  if (node.kind === "oneOf") return node.branches.flatMap(textsIn);
  if (node.kind === "text" && node.pieces.length === 1) return node.pieces;
  const isWritten = node.kind === "literal" && node.at.syntax.kind !== "variable";
  return isWritten && typeof node.value === "string" ? [node.value] : [];
}

/** `Not("password")` is about the whole of a text, but reads as if it were about any part. */
export function refuseForbiddenPart(
  { exchange, masks }: Checking,
  name: string,
  template: Node,
  holds: (part: string) => boolean,
): void {
  const forbidden = prohibitionsIn(template).flatMap((rule) => (rule.kind === "not" ? textsIn(rule.inner) : []));
  const found = forbidden.find((part) => part !== "" && holds(part));
  if (found === undefined) return;
  const shown = masks().text(found);
  const advice = `If only the whole must differ, write Not(/^${escapeRegExp(shown)}$/)`;
  failFor(exchange, `${name} holds ${quoteString(shown)}, which the contract forbids. ${advice}`);
}
