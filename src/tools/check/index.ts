import type { Diagnostic } from "../../contract/diagnostic";
import { planOf } from "../../plan/planner";
import { sourcesReadBy } from "../../plan/uses";
import type { Feature } from "../../project/feature";
import type { Project } from "../../project/project";
import { sourceKey } from "../../template/edit/revision";
import { once } from "../../text/once";
import type { LintContext } from "./feature-lint";
import { distinctDiagnostics, lintFeatureFile } from "./feature-lint";
import { lintProject } from "./project-lint";

export { type LintContext, lintFeatureFile } from "./feature-lint";
export { lintDefinitions, lintShape } from "./project-lint";
export { lintSteps } from "./step-lint";

export interface CheckResult {
  diagnostics: Diagnostic[];
  scenarios: number;
  files: number;
}

export function checkProject(features: Feature[], context: LintContext): CheckResult {
  const ofFeatures = features.flatMap((feature) => lintFeatureFile(feature, context));
  // A shape may name one that its scenario defines, so a shape that a step uses is judged there.
  const isJudged = usedShapeFiles(features, context.project);
  const ofProject = lintProject(features, context).filter(
    ({ code, span }) => code !== "unknown-name" || !isJudged(span.file),
  );
  return {
    diagnostics: distinctDiagnostics([...ofFeatures, ...ofProject]),
    scenarios: features.reduce((sum, { contracts }) => sum + contracts.length, 0),
    files: features.length,
  };
}

/** Only scenarios that define shapes of their own can give a shape file another meaning. */
function usedShapeFiles(features: Feature[], project: Project): (file: string) => boolean {
  const reads = once(() => {
    const defining = features
      .flatMap(({ contracts }) => contracts)
      .filter(({ steps }) => steps.some(({ action }) => action.kind === "defineShape"));
    return new Set(
      defining.flatMap((contract) => planOf(contract, project).steps.flatMap((step) => [...sourcesReadBy(step)])),
    );
  });
  return (file) => reads().has(sourceKey({ file }));
}
