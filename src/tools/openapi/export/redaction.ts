import { hasUnknownMembers } from "../../../plan/builder";
import type { PlannedStep } from "../../../plan/plan";
import type { Resolver } from "../../../plan/resolver";
import { typeOfUnresolved } from "../../../plan/types";
import type { Secrets } from "../../../secrets/secrets";
import type { Node, ShapeBody } from "../../../template/bind/tree";
import { ownNodes } from "../../../template/bind/tree";
import { anything, lazyBody, mapChildren, ofType } from "../../../template/ops/build";
import { getOrAdd } from "../../../text/group-by";
import { createComparer } from "../../compare/templates";

/** Makes copies of templates that can be published. What is secret, or not known without a run, becomes a wildcard of its type. */
export class Redactor {
  private readonly bodies = { plain: new Map<ShapeBody, ShapeBody>(), secret: new Map<ShapeBody, ShapeBody>() };

  constructor(
    private readonly secrets: Secrets,
    private readonly compare = createComparer(),
  ) {}

  /** `key` is the field or header that the template is for. */
  template(node: Node, resolver: PlannedStep["resolver"], key?: string): Node {
    if (node.kind === "unresolved") return ofType(typeOfUnresolved(node, resolver.variables), node.at);
    if (this.holdsSecret(node, key))
      return ofType(node.kind === "literal" && typeof node.value !== "string" ? "Number" : "String", node.at);
    // A looser template under Not would refuse more.
    if (node.kind === "not")
      return [...ownNodes(node)].some((each) => each.kind === "unresolved" || this.holdsSecret(each, key))
        ? anything(node.at)
        : node;

    const secretKey = this.secrets.isSecretField(key) ? key : undefined;
    if (node.kind === "shape") {
      const copy = (): ShapeBody => lazyBody(node.body, (body) => this.template(body, resolver, secretKey));
      return { ...node, body: getOrAdd(this.bodies[secretKey ? "secret" : "plain"], node.body, copy) };
    }
    const spread = spreadShapesOf(node, resolver).find((shape) => this.isInstanceOf(node, shape));
    if (spread) return this.template(spread, resolver, key);
    const copy = mapChildren(node, (child, field) => this.template(child, resolver, secretKey ?? field));
    if (copy.kind !== "object") return copy;
    // A key that holds a variable or a secret stands for any field.
    const fields = copy.fields.filter(({ key }) => !key.includes("${") && this.secrets.text(key) === key);
    return fields.length < copy.fields.length || hasUnknownMembers(copy) ? { ...copy, fields, others: "any" } : copy;
  }

  /** Whether `general` describes all that `node` does. A variable is taken to fit its field. */
  isInstanceOf(node: Node, general: Node): boolean {
    return this.compare(general, node).every(({ code, level, now }) => {
      if (code === "undecided") return typeof now === "object" && now.node.kind === "unresolved";
      return level === "safe" && code !== "added" && code !== "now-open";
    });
  }

  private holdsSecret(node: Node, key: string | undefined): boolean {
    if (node.kind === "literal")
      return typeof node.value !== "boolean" && this.secrets.value(node.value, key) !== node.value;
    const text =
      node.kind === "pattern"
        ? node.regex.source.replaceAll("\\", "")
        : node.kind === "text"
          ? node.pieces.join(" ")
          : "";
    return this.secrets.text(text) !== text;
  }
}

/** The shapes that an object spreads, as `...Review` does. */
export function spreadShapesOf(node: Node, resolver: Resolver): Node[] {
  const { syntax, source } = node.at;
  if (node.kind !== "object" || syntax.kind !== "object") return [];
  return syntax.members.flatMap((member) => {
    const target = member.kind === "spread" ? member.target : undefined;
    const name = target?.kind === "call" && !target.args ? target.name : undefined;
    return name && resolver.definitions.shape(name) ? resolver.template({ ...source, text: `Wildcard(${name})` }) : [];
  });
}
