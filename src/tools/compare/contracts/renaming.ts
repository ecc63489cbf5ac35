import { createHash } from "node:crypto";
import type { PlannedText } from "../../../plan/resolver";
import { Resolver } from "../../../plan/resolver";
import { endpointOf } from "../../../plan/route";
import { variablesIn } from "../../../plan/uses";
import type { PlannedVariables, VariableOrigin } from "../../../plan/variables";
import { isYaml } from "../../../template/bind/forms/file";
import type { Definitions } from "../../../template/bind/library";
import { mapSources } from "../../../template/bind/library";
import type { Node } from "../../../template/bind/tree";
import { splitAtVariables } from "../../../template/bind/variables";
import { parseSyntax } from "../../../template/syntax/parser";
import type { Source } from "../../../template/syntax/source";
import { referencesOf } from "../../../template/syntax/syntax";
import { escapeRegExp } from "../../../text/words";
import { signatureOf } from "../templates/signature";
/**
 * Reads a step with each variable named for where its value comes from, such as `id_from_POST_orders`. Two revisions then
 * agree when a variable was only renamed, and differ when it is saved from another place.
 */
export class RenamingResolver extends Resolver<PlannedVariables> {
  private readonly rename: (source: Source, isTemplate: boolean) => Source;

  constructor({ variables, definitions }: Resolver<PlannedVariables>) {
    const rename = (source: Source, isTemplate = true): Source =>
      renamed(source, isTemplate, (name) => nameByOrigin(name, variables.originOf(name)));
    const mapped = mapSources({ definitions }, rename).definitions as Definitions;
    // A cached shape has no variables, so renaming cannot change it.
    super(variables, { ...mapped, shapeCache: definitions.shapeCache });
    this.rename = rename;
  }

  override template(source: Source): Node {
    return super.template(this.rename(source, true));
  }

  override text(source: Source, insert?: (value: string, before: string) => string): PlannedText {
    return super.text(this.rename(source, false), insert);
  }

  override exactText(source: Source): Node {
    return super.exactText(this.rename(source, false));
  }
}

function nameByOrigin(name: string, origin: VariableOrigin): string {
  if (origin.kind === "computed")
    return `${name}_${createHash("sha256").update(signatureOf(origin.template)).digest("hex").slice(0, 4)}`;
  if (origin.kind !== "captured") return name;
  const { from, place } = origin.capture;
  const field = /[\p{L}_][\p{L}\p{N}_-]*(?=\P{L}*$)/u.exec(from === "header" ? place.toLowerCase() : place)?.[0];
  const route = origin.exchange?.route;
  return `${field ?? from} from ${route ? endpointOf(route) : ""}`.match(/[\p{L}\p{N}_]+/gu)?.join("_") ?? name;
}

function renamed(source: Source, isTemplate: boolean, newName: (name: string) => string): Source {
  if (!source.text.includes("${") || (isTemplate && isYaml(source))) return source;
  const variables = isTemplate
    ? variablesIn(parseSyntax(source))
    : splitAtVariables(source).filter((part) => typeof part !== "string");
  let { text } = source;
  for (const variable of variables.toReversed()) {
    const names = referencesOf(variable).map(({ name }) => escapeRegExp(name));
    const name = new RegExp(`(?<=[{ ])(?:${names.join("|")})(?=[\\s.[}])`, "g");
    const written = text.slice(variable.start, variable.end);
    text = text.slice(0, variable.start) + written.replace(name, newName) + text.slice(variable.end);
  }
  return { ...source, text };
}
