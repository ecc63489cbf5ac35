import { diagnosticText } from "../../contract/diagnostic";
import { annotation, withoutCommands } from "../../project/annotation";
import { count } from "../../text/words";
import type { CheckResult } from "./index";

export const CHECK_FORMATS = { text, json };

function text({ diagnostics, scenarios, files }: CheckResult): string {
  const total = `${diagnostics.length === 0 ? "No mistakes" : count(diagnostics.length, "mistake")} in ${count(scenarios, "scenario")} in ${count(files, "file")}.`;
  const lines = diagnostics.map((each) => (each.code === "no-steps" ? each.message : diagnosticText(each)));
  if (process.env.GITHUB_ACTIONS !== "true") return [...lines, total].join("\n\n");
  const annotations = diagnostics.map(({ code, span, message }) =>
    annotation(span.file, span.start.line, code, message, span.start.column),
  );
  return [...lines.map(withoutCommands), annotations.join("\n"), total].filter(Boolean).join("\n\n");
}

function json({ diagnostics, scenarios, files }: CheckResult): string {
  return JSON.stringify({ diagnostics, scenarios, files }, null, 2);
}
