import { asText } from "../../json/print";
import type { Scalar } from "../../json/value";
import type { Secrets } from "../../secrets/secrets";
import { isFromVariable } from "../../template/bind/data";
import type { Node } from "../../template/bind/tree";
import type { MemberSyntax, Syntax } from "../../template/syntax/syntax";
import { MASK } from "../../text/credentials";
import type { Operand } from "./operand";

/** A copy without secrets. `isSecret` says that the operand is the value of a secret field, header or cookie. */
export function maskOperand(operand: Operand | undefined, secrets: Secrets, isSecret: boolean): Operand | undefined {
  if (typeof operand !== "object") return operand && secrets.text(operand);
  return { ...operand, node: maskNode(operand.node, secrets, isSecret) };
}

function maskValue(value: Scalar, secrets: Secrets, isSecret: boolean): Scalar {
  if (value === null || typeof value === "boolean") return value;
  const masked = isSecret ? MASK : secrets.text(asText(value));
  return masked === asText(value) ? value : masked;
}

/** It goes only as deep as the words for a node do, which stop at a shape. */
function maskNode(node: Node, secrets: Secrets, isSecret: boolean): Node {
  const inner = (child: Node): Node => maskNode(child, secrets, isSecret);
  const copy = { ...node, at: { ...node.at, syntax: maskSyntax(node.at.syntax, secrets, isSecret) } };
  if (copy.kind === "literal") copy.value = maskValue(copy.value, secrets, isSecret);
  else if (copy.kind === "text")
    copy.pieces = copy.pieces.map((piece) => piece && `${maskValue(piece, secrets, isSecret)}`);
  else if ("inner" in copy) copy.inner = inner(copy.inner);
  else if ("branches" in copy) copy.branches = copy.branches.map(inner);
  else if (copy.kind === "array" && isFromVariable(copy)) copy.items = copy.items.map(inner);
  else if (copy.kind === "object" && isFromVariable(copy))
    copy.fields = copy.fields.map((field) => ({
      ...field,
      node: maskNode(field.node, secrets, isSecret || secrets.isSecretField(field.key)),
    }));
  return copy;
}

function maskSyntax<Part extends Syntax | MemberSyntax>(part: Part, secrets: Secrets, isSecret: boolean): Part {
  const inner = <Child extends Syntax | MemberSyntax>(child: Child): Child => maskSyntax(child, secrets, isSecret);
  const syntax: Syntax | MemberSyntax = part;
  switch (syntax.kind) {
    case "literal":
      return { ...part, value: maskValue(syntax.value, secrets, isSecret) };
    case "interpolation":
      return isSecret ? { ...part, kind: "literal", value: MASK } : part;
    case "array":
      return { ...part, items: syntax.items.map(inner) };
    case "object":
      return { ...part, members: syntax.members.map(inner) };
    case "call":
      return { ...part, args: syntax.args?.map(inner) };
    case "field": {
      const namesSecret = syntax.key.kind === "literal" && secrets.isSecretField(syntax.key.value);
      return { ...part, value: maskSyntax(syntax.value, secrets, isSecret || namesSecret) };
    }
    default:
      return part;
  }
}
