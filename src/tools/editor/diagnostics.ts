import { parse } from "node:path";
import type { Diagnostic } from "../../contract/diagnostic";
import { diagnosticText, spanAt } from "../../contract/diagnostic";
import { mayDefine } from "../../project/definitions/scenarios";
import { isFeatureFile } from "../../project/files";
import { messageOf } from "../../text/words";
import { lintFeatureFile } from "../check/feature-lint";
import { lintDefinitions, lintShape } from "../check/project-lint";
import type { EditorProject } from "./editor-project";

/** Without the support code, these may be false alarms. */
const NEEDS_SUPPORT_CODE = ["undefined-step", "unknown-name", "unknown-fixture", "invalid-argument"];

/** What `check` finds in one file. A mistake in a file that it uses stands on its first line. */
export function diagnosticsIn(file: string, editor: EditorProject): Diagnostic[] {
  const atTop = (code: string, message: string): Diagnostic => ({ code, message, span: spanAt({ file, line: 1 }) });
  const failure =
    editor.failure === undefined
      ? []
      : [atTop("support-code", `${editor.failure}\n\nCorrect it, and restart the language server.`)];
  try {
    const found = lint(file, editor).filter(
      ({ code }) => editor.failure === undefined || !NEEDS_SUPPORT_CODE.includes(code),
    );
    return [
      ...failure,
      ...found.map((each) => (each.span.file === file ? each : atTop(each.code, diagnosticText(each)))),
    ];
  } catch (error) {
    return [...failure, atTop("invalid-project", messageOf(error))];
  }
}

function lint(file: string, editor: EditorProject): Diagnostic[] {
  const { context, project } = editor;
  if (editor.isShape(file))
    return lintShape(parse(file).name, file, editor.featureForShapes(file), project).filter(
      ({ span }) => span.file === file,
    );
  if (!isFeatureFile(file)) return [];
  const { feature, plans } = editor.featureOf(file);
  return [
    ...lintFeatureFile(feature, context, plans()),
    ...(mayDefine(feature.text) ? lintDefinitions(context).filter(({ span }) => span.file === file) : []),
  ];
}
