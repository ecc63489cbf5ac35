import { parseQuery } from "../json/query";
import { bindTemplate } from "../template/binder";
import type { Source } from "../template/source";
import type { Node } from "../template/tree";
import { envelopeQuery } from "./checks/body";
import { likelyTemplateIn } from "./checks/full-response";
import type { ScenarioDefinitions } from "./definitions";
import type { FeatureStep } from "./feature-step";
import { QUOTED, quotedIn } from "./quoted";
import { splitMessage } from "./wire";

const BODY_STEP = new RegExp(
  `^the (?:(?<full>full response)|JSON output|response(?: at (?<path>${QUOTED}))?) should ` +
    `(?:match:|include:|have the following (?<wrapped>\\S+):|match the file (?<file>${QUOTED})|be (?<inline>.+))$`,
);

/** The template that a step would hold a body to, and the path that it is for, read without running the step. */
export function promiseOf(
  step: FeatureStep,
  definitions: ScenarioDefinitions,
): { name: string; node: Node } | undefined {
  const parts = BODY_STEP.exec(step.pickleStep.text)?.groups;
  if (!parts || (parts.inline && !parts.path)) return undefined;
  const { full, wrapped, inline } = parts;
  const [[path = "$"], [file]] = [quotedIn(parts.path ?? ""), quotedIn(parts.file ?? "")];
  const written = (): Source | undefined => {
    if (full) return likelyTemplateIn(splitMessage(step.docString()));
    if (file) return definitions.fileTemplate(step.inline(file));
    return inline ? step.inline(inline) : step.docString();
  };
  try {
    const source = written();
    const name = wrapped ? envelopeQuery(wrapped).text : path.includes("${") ? path : parseQuery(path).text;
    return source && { name, node: bindTemplate(source, { definitions }) };
  } catch {
    // A mistake is for the step itself to report, or for `cucumber-contracts check`.
    return undefined;
  }
}
