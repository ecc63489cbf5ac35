import type { Contract } from "../../../contract/contract";
import { isInteger, isNumber } from "../../../json/number";
import type { Json } from "../../../json/value";
import { bindTemplate } from "../../../template/bind/binder";
import type { Definitions } from "../../../template/bind/library";
import { allNodes, childrenOf, type Node, type NodeOf, unwrap } from "../../../template/bind/tree";
import type { TypeName } from "../../../template/bind/type-names";
import type { Source } from "../../../template/syntax/source";

/** What is known of a project's secrets. */
export interface Secrecy {
  isSecretField(name: string): boolean;
  text(text: string): string;
  value(value: Json, key?: string): Json;
}

/** Reads one contract's templates without a run. What is secret, or not known yet, becomes a wildcard of its type. */
export class TemplateReader {
  constructor(
    private readonly contract: Contract,
    readonly definitions: Definitions,
    private readonly secrecy: Secrecy,
  ) {}

  /** @param key The field or header that the template is for. */
  read(source: Source, key?: string): Node {
    const root = this.bind(source);
    const changed = new Set<Node>();
    const become = (node: Node, type: TypeName): void => {
      changed.add(Object.assign(node, { kind: "type", type, bounds: {} }));
    };
    const secretKeys = new Map<Node, string | undefined>([[root, key]]);
    for (const [node, name] of secretKeys) {
      if (node.kind === "unresolved") become(node, this.typeOfVariable(node));
      else if (this.tellsSecret(node, name))
        become(node, node.kind === "literal" && typeof node.value !== "string" ? "Number" : "String");
      else if (node.kind === "object") this.openUnknownFields(node);
      const inherited = name !== undefined && this.secrecy.isSecretField(name) ? name : undefined;
      childrenOf(node).forEach((child, index) => {
        const own = inherited ?? (node.kind === "object" ? node.fields[index]?.key : undefined);
        if (!secretKeys.has(child)) secretKeys.set(child, own);
      });
    }
    // A looser template under Not would refuse more.
    for (const node of allNodes(root))
      if (node.kind === "not" && [...allNodes(node)].some((each) => changed.has(each))) become(node, "Any");
    return root;
  }

  private tellsSecret(node: Node, key: string | undefined): boolean {
    if (node.kind === "literal")
      return typeof node.value !== "boolean" && this.secrecy.value(node.value, key) !== node.value;
    const text =
      node.kind === "pattern"
        ? node.regex.source.replaceAll("\\", "")
        : node.kind === "text"
          ? node.pieces.join(" ")
          : "";
    return this.secrecy.text(text) !== text;
  }

  /** A key that holds a variable or a secret, or a variable that is spread, stands for any fields. */
  private openUnknownFields(node: NodeOf<"object">): void {
    const { syntax } = node.at;
    const known = node.fields.filter(
      ({ key, written }) => written?.syntax.key.kind !== "interpolation" && this.secrecy.text(key) === key,
    );
    const spreadsVariable =
      syntax.kind === "object" &&
      syntax.members.some((member) => member.kind === "spread" && member.target.kind === "variable");
    if (spreadsVariable || known.length < node.fields.length) Object.assign(node, { fields: known, others: "any" });
  }

  private typeOfVariable({ at: { syntax, source } }: Node): TypeName {
    if (syntax.kind === "interpolation") return "String";
    if (syntax.kind === "call")
      return (["Number", "Boolean", "String"] as const).find((cast) => cast === syntax.name) ?? "Any";
    if (syntax.kind !== "variable" || syntax.sum) return "Any";
    if (syntax.name === "env" || syntax.name === "now" || syntax.name === "random") return "String";
    // A shape is one schema for all scenarios.
    return syntax.segments.length === 0 && source.shape === undefined ? this.typeOf(syntax.name) : "Any";
  }

  /** Known if the steps that set this variable all say the same. */
  typeOf(name: string): TypeName {
    const types = this.contract.steps.flatMap(({ action }): TypeName[] => {
      if (action.kind === "expectBody")
        return action.template.text.includes(name) ? savedTypes(this.bind(action.template), name) : [];
      if (!("name" in action) || action.name.text !== name) return [];
      if (action.kind === "setVariable") return [typeOfNode(this.bind(action.template))];
      return action.kind === "setSecret" || action.kind === "saveHeader"
        ? ["String"]
        : action.kind === "saveValue"
          ? ["Any"]
          : [];
    });
    return new Set(types).size === 1 ? (types[0] as TypeName) : "Any";
  }

  private bind(source: Source): Node {
    return bindTemplate(source, { definitions: this.definitions });
  }
}

function savedTypes(root: Node, name: string): TypeName[] {
  const isIt = (node: Node): boolean => node.kind === "save" && node.name === name;
  const nodes = [...allNodes(root)];
  // Under an Each, a list is saved.
  if (nodes.some((node) => node.kind.startsWith("each") && [...allNodes(node)].some(isIt))) return ["Array"];
  return nodes.filter(isIt).map((node) => typeOfNode(unwrap(node)));
}

function typeOfNode(node: Node): TypeName {
  if (node.kind === "type") return node.bounds.loose ? "String" : node.type;
  if (node.kind !== "literal") return node.kind === "pattern" ? "String" : "Any";
  return isInteger(node.value)
    ? "Integer"
    : isNumber(node.value)
      ? "Number"
      : typeof node.value === "string"
        ? "String"
        : "Any";
}
