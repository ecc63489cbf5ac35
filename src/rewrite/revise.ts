import type { Json } from "../json/value";
import { type Outcome, runTemplate } from "../match/run";
import { bindTemplate } from "../template/binder";
import { TemplateError } from "../template/error";
import { type Library, throughSources } from "../template/library";
import { isEmptyTemplate } from "../template/parser";
import type { Source } from "../template/source";
import { applyEdits } from "./edit";
import { Revision } from "./revision";
import { type RewriteOptions, recordTemplate, rewriteTemplate } from "./rewriter";

export interface Task {
  source: Source;
  library: Library;
  value: Json;
}

export interface Revised {
  revision: Revision;
  /** How the revised template meets the value. Undefined if it still differs. */
  outcome?: Outcome;
}

/** Works out the edits for a template, and proves them by matching its new text. */
export function revise(task: Task, options: RewriteOptions): Revised {
  const revision = propose(task, options);
  const edited = (source: Source): Source => ({ ...source, text: applyEdits(source.text, revision.of(source).edits) });
  try {
    const outcome = runTemplate(bindTemplate(edited(task.source), throughSources(task.library, edited)), task.value);
    if (outcome.findings.length === 0) return { revision, outcome };
    if (revision.left.length > 0) return { revision };
  } catch (error) {
    if (!(error instanceof TemplateError)) throw error;
  }
  const refusal = new Revision();
  refusal.leave([], "differs in a way that no safe edit was found for");
  return { revision: refusal };
}

function propose({ source, library, value }: Task, options: RewriteOptions): Revision {
  if (isEmptyTemplate(source)) return recordTemplate(source, value, options);
  return rewriteTemplate(bindTemplate(source, library), value, options);
}
