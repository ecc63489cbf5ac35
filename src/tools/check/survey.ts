import type { Contract, Step } from "../../contract/contract";
import { mistakeOfOrder } from "../../contract/lint/order";
import type { Part } from "../../contract/parts";
import { partsOf } from "../../contract/parts";
import { fileTemplate } from "../../contract/promise";
import { statusTest } from "../../contract/status";
import { parseQuery } from "../../json/query";
import { ScenarioDefinitions } from "../../project/definitions/definitions";
import { outputFilters } from "../../project/definitions/output-filters";
import { sessions } from "../../project/definitions/sessions";
import { isTemplateFile, locateFile, readSource } from "../../project/settings/files";
import { settings } from "../../project/settings/global";
import { refuseHollowCheck } from "../../runtime/checks/hollow";
import { rehearsal } from "../../runtime/requests/rehearsal";
import { supportProject } from "../../support/project";
import { bindTemplate } from "../../template/bind/binder";
import { toValue } from "../../template/bind/data";
import type { Node } from "../../template/bind/tree";
import { splitAtVariables } from "../../template/bind/variables";
import { trackingReads } from "../../template/edit/revision";
import { unrecorded } from "../../template/edit/unrecorded";
import type { Source } from "../../template/syntax/source";

export interface SurveyedStep extends Step {
  mistakes: Error[];
  /** The keys of the shapes and files that the step reads. */
  reads: Set<string>;
}

/** Reads a contract as far as that is possible without a server. Its own shapes are added to `definitions`. */
export function survey({ file, steps }: Contract, definitions = new ScenarioDefinitions(() => file)): SurveyedStep[] {
  const actions = steps.map(({ action }) => action);
  const rehearse = rehearsal(supportProject, definitions);
  return steps.map((step, index) => {
    const [mistakes, reads] = [step.mistake ? [step.mistake] : [], new Set<string>()];
    const misplaced = mistakeOfOrder(actions, index);
    if (misplaced) mistakes.push(new Error(misplaced));
    const attempt = (read: () => unknown): void => {
      try {
        read();
      } catch (error) {
        mistakes.push(error as Error);
      }
    };
    for (const part of partsOf(step.action)) attempt(() => readPart(part, definitions, reads));
    if (mistakes.length === 0) attempt(() => refuseHollowCheck(step.action, definitions, settings().envelope));
    attempt(() => rehearse(mistakes.length === 0 ? step.action : { kind: "unknown" }));
    return { ...step, mistakes, reads };
  });
}

/** Variables have no values here, so what depends on one is not checked. */
function readPart(part: Part, definitions: ScenarioDefinitions, reads: Set<string>): unknown {
  const { source, name = "" } = part;
  const bind = (template: Source): Node => bindTemplate(template, trackingReads(template, { definitions }, reads));
  const located = (): string => locateFile(source.text, source.file ?? "");
  if (part.role === "template") return bind(source);
  if (part.role === "data") return toValue(bind(source), part.use);
  if (part.role === "shape") return definitions.addShape(name, source);
  if (part.role === "session") return sessions.get(source.text);
  if (part.role === "filter") return outputFilters.get(source.text);
  if (splitAtVariables(source).length > 1) return;
  if (part.role === "path") return parseQuery(source.text);
  if (part.role === "status" && source.text === "") throw unrecorded(source);
  if (part.role === "status") return statusTest(source);
  if (part.role === "file") return located();
  if (part.role === "templateFile") return bind(fileTemplate(source, definitions));
  if (part.role === "bodyFile")
    return isTemplateFile(located()) && toValue(bind(readSource(located())), "a request body");
  return part.role satisfies "text" | "secret" | "cookie";
}
