import { createHash } from "node:crypto";
import type { Action } from "../../../contract/action";
import { asText } from "../../../json/print";
import { allNodes, type Node } from "../../../template/bind/tree";
import { quoteForTemplate } from "../../../template/print/node";
import { parseSyntax } from "../../../template/syntax/parser";
import type { Source } from "../../../template/syntax/source";
import type { Syntax } from "../../../template/syntax/syntax";

const VARIABLE = /(?<!\$)\$\{([^}]*)\}/g;
/** The first name, or the second of a sum. */
const NAME = /(?<=^\s*|\s[+-]\s+)[\p{L}_][\p{L}\p{N}_-]*/gu;

interface Meaning {
  /** It says where the value comes from, so that it is the same whatever a scenario calls the variable. */
  name: string;
  /** The template that a step set it to. */
  constant?: string;
}

/** What is known of a scenario's variables without running it. */
export class KnownVariables {
  private readonly meanings = new Map<string, Meaning>();

  learn(action: Action, endpoint: string): void {
    if (action.kind === "setVariable") this.setConstant(action.name.text, action.template);
    if (action.kind === "setVariables")
      for (const [name, cell] of action.cells) this.setConstant(name.text, asTemplate(cell));
    if (action.kind === "saveValue") this.setSaved(action.name.text, action.at.text, endpoint);
    if (action.kind === "saveHeader") this.setSaved(action.name.text, action.header.text.toLowerCase(), endpoint);
    if (action.kind === "saveResponse") this.setSaved(action.name.text, "response", endpoint);
  }

  learnSaves(template: Node, at: string, endpoint: string): void {
    if (template.kind === "save") this.setSaved(template.name, at, endpoint);
    for (const node of allNodes(template)) {
      for (const field of node.kind === "object" ? node.fields : [])
        if (field.node.kind === "save") this.setSaved(field.node.name, field.key, endpoint);
    }
  }

  /** A template with each constant written out, and each other variable named for its meaning. */
  spelledOut(source: Source): Source {
    if (this.meanings.size === 0 || !source.text.includes("${") || /\.ya?ml$/i.test(source.file ?? "")) return source;
    const alone = new Set(variablesAloneIn(parseSyntax(source)));
    const text = source.text.replace(VARIABLE, (_, inside: string, offset: number) => {
      const constant = this.meanings.get(inside.trim())?.constant;
      const renamed = `\${${inside.replace(NAME, (name) => this.meanings.get(name)?.name ?? name)}}`;
      return (alone.has(offset) ? constant : constant && insideString(constant)) ?? renamed;
    });
    return { ...source, text };
  }

  private setConstant(name: string, template: Source): void {
    const { text } = this.spelledOut(template);
    const { start, end } = parseSyntax({ text });
    const constant = text.slice(start, end);
    const digest = createHash("sha256").update(constant).digest("hex").slice(0, 4);
    this.meanings.set(name, { name: `${name}_${digest}`, constant });
  }

  private setSaved(name: string, place: string, endpoint: string): void {
    const words = `${/[\p{L}_][\p{L}\p{N}_-]*(?=\P{L}*$)/u.exec(place)?.[0] ?? "body"} from ${endpoint}`;
    this.meanings.set(name, { name: words.match(/[\p{L}\p{N}_]+/gu)?.join("_") ?? name });
  }
}

/** Text with variables, as a template that accepts only that text. */
export function quoted(source: Source): Source {
  return { ...source, text: JSON.stringify(source.text) };
}

function asTemplate(cell: Source): Source {
  try {
    return ["call", "regex", "gap"].includes(parseSyntax(cell).kind) ? quoted(cell) : cell;
  } catch {
    return quoted(cell);
  }
}

function insideString(constant: string): string | undefined {
  const syntax = parseSyntax({ text: constant });
  if (syntax.kind !== "literal") return undefined;
  return quoteForTemplate(asText(syntax.value)).slice(1, -1).replaceAll("'", "\\'");
}

/** The offsets of the variables that stand outside any string. */
function variablesAloneIn(syntax: Syntax): number[] {
  if (syntax.kind === "variable") return [syntax.start];
  if (syntax.kind === "array") return syntax.items.flatMap(variablesAloneIn);
  if (syntax.kind === "call") return syntax.args?.flatMap(variablesAloneIn) ?? [];
  if (syntax.kind !== "object") return [];
  return syntax.members.flatMap((member) =>
    member.kind === "gap" ? [] : variablesAloneIn(member.kind === "field" ? member.value : member.target),
  );
}
