import type { Action } from "../contract/action";
import { isTemplatePart, type Part, partsOf } from "../contract/parts";
import { fileTemplate } from "../contract/promise";
import { bindWithMistakes } from "../template/bind/binder";
import { splitAtVariables } from "../template/bind/variables";
import { trackingReads } from "../template/edit/revision";
import { parseSyntax } from "../template/syntax/parser";
import type { Source } from "../template/syntax/source";
import {
  type MemberSyntax,
  type Reference,
  referencesOf,
  type Syntax,
  syntaxWithin,
  type VariableSyntax,
} from "../template/syntax/syntax";
import type { PlannedStep } from "./plan";

/** One variable that a step reads. `syntax` is the `${…}` around it. */
export interface VariableUse extends Reference {
  source: Source;
  syntax: VariableSyntax;
  /** It begins an address, so its value is a link. */
  startsUrl: boolean;
}

/** Those in the step's own text. It leaves out a part that cannot be parsed, and the shapes and files that it names. */
export function variableUsesOf(action: Action): VariableUse[] {
  return partsOf(action).flatMap((part) =>
    variablesInPart(part).flatMap((syntax) => {
      const { source } = part;
      const startsUrl = "url" in action && action.url === source && syntax.start === 0;
      return referencesOf(syntax).map(({ name, segments }) => ({ name, segments, source, syntax, startsUrl }));
    }),
  );
}

function variablesInPart({ role, source }: Part): VariableSyntax[] {
  if (!source.text.includes("${")) return [];
  try {
    if (isTemplatePart({ role })) return variablesIn(parseSyntax(source));
    return splitAtVariables(source).filter((piece) => typeof piece !== "string");
  } catch {
    return [];
  }
}

export function variablesIn(syntax: Syntax | MemberSyntax): VariableSyntax[] {
  return [...syntaxWithin(syntax)].filter((each) => each.kind === "variable");
}

/** The keys of a step's templates, and of the shapes and files that those read. */
export function sourcesReadBy({ action, resolver: { definitions } }: PlannedStep): Set<string> {
  const reads = new Set<string>();
  for (const { role, source } of partsOf(action)) {
    const isFile = (role === "templateFile" || role === "bodyFile") && !source.text.includes("${");
    if (role !== "template" && role !== "data" && !isFile) continue;
    try {
      const template = isFile ? fileTemplate(source, definitions) : source;
      bindWithMistakes(template, trackingReads(template, { definitions }, reads));
    } catch {
      // A file that is missing, or is no template, reads nothing.
    }
  }
  return reads;
}
