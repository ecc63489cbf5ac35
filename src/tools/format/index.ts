import { isUtf8 } from "node:buffer";
import type { Diagnostic } from "../../contract/diagnostic";
import { diagnosticOf, spanAt } from "../../contract/diagnostic";
import type { Feature } from "../../project/feature";
import type { Project } from "../../project/project";
import { parseSyntax } from "../../template/syntax/parser";
import type { LintContext } from "../check/feature-lint";
import { lintFeatureFile } from "../check/feature-lint";
import { formatFeature } from "./feature";
import { formatTemplate } from "./template";

/** A file's text as it is and as it should be. With `mistakes`, the two are the same. */
export interface Formatted {
  file: string;
  before: string;
  after: string;
  mistakes: Diagnostic[];
}

export function formattedFeature(feature: Feature, context: LintContext): Formatted {
  const { file, text: before } = feature;
  const mistakes = lintFeatureFile(feature, context).filter(
    ({ code, span }) => span.file === file && code !== "not-recorded" && code !== "no-steps",
  );
  mistakes.push(...encodingMistakes(file, context.project));
  return { file, before, mistakes, after: mistakes.length > 0 ? before : formatFeature(feature) };
}

export function formattedShape(file: string, project: Project): Formatted {
  const before = project.files.bytes(file).toString();
  const mistakes = encodingMistakes(file, project);
  const [mark = ""] = /^\ufeff/.exec(before) ?? [];
  const source = { file, text: before.slice(mark.length).replaceAll("\r\n", "\n") };
  try {
    if (mistakes.length === 0) parseSyntax(source);
  } catch (error) {
    mistakes.push(diagnosticOf("invalid-shape", error, { file, line: 1 }));
  }
  if (mistakes.length > 0) return { file, before, after: before, mistakes };
  const text = formatTemplate(source).trimEnd();
  if (text === source.text.trimEnd()) return { file, before, after: before, mistakes };
  return { file, before, mistakes, after: mark + `${text}\n`.replaceAll("\n", /\r?\n/.exec(before)?.[0] ?? "\n") };
}

/** Text in another encoding would be damaged by being written back. */
function encodingMistakes(file: string, { files }: Project): Diagnostic[] {
  const message = "this file is not saved as UTF-8.";
  return isUtf8(files.bytes(file)) ? [] : [{ code: "unreadable-file", span: spanAt({ file, line: 1 }), message }];
}
