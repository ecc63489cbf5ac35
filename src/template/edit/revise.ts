import { bindTemplate } from "../bind/binder";
import { type Library, mapSources } from "../bind/library";
import { type Seen, valuesOf } from "../infer/known";
import { recordBodies } from "../infer/recorder";
import { distinct } from "../infer/scalars";
import { compile } from "../match/compile";
import { type Outcome, runTemplate } from "../match/run";
import { TemplateError } from "../syntax/error";
import { isEmptyTemplate } from "../syntax/parser";
import type { Source } from "../syntax/source";
import { insertion } from "./edit";
import type { RewriteOptions } from "./editor";
import { Revision } from "./revision";
import { Rewriter } from "./rewriter";
import { type MatchedSample, SamplesByNode } from "./samples-by-node";

/** One response to a step, with the variables and shapes that its template had then. */
export interface Sample extends Seen {
  library: Library;
}

export interface Revised {
  revision: Revision;
  /** How the revised template meets the first sample. Undefined if it still differs from any. */
  outcome?: Outcome;
}

/** Works out the edits for a template, and proves them by matching its new text. */
export function revise(source: Source, samples: Sample[], options: RewriteOptions): Revised {
  const revision = isEmptyTemplate(source) ? record(source, samples, options) : rewrite(source, samples, options);
  const { edited } = revision;
  try {
    const outcomes = samples.map(({ library, value }) =>
      runTemplate(bindTemplate(edited(source), mapSources(library, edited)), value),
    );
    if (outcomes.every(({ findings }) => findings.length === 0)) return { revision, outcome: outcomes[0] };
    if (revision.left.length > 0) return { revision };
  } catch (error) {
    if (!(error instanceof TemplateError)) throw error;
  }
  const refusal = new Revision();
  refusal.leave([], "differs in a way that no safe edit was found for");
  return { revision: refusal };
}

/** Fills in an empty template, below any comments in it. */
function record(source: Source, samples: Sample[], options: RewriteOptions): Revision {
  const revision = new Revision();
  const end = source.text.trimEnd().length;
  revision.of(source).edits.push(insertion(end, (end > 0 ? "\n" : "") + recordBodies(samples, options)));
  revision.note({ source, syntax: { start: 0, end } }, [], "was recorded");
  return revision;
}

export function bindSamples(source: Source, samples: Sample[]): MatchedSample[] {
  return samples.map((sample) => ({ ...sample, matcher: compile(bindTemplate(source, sample.library)) }));
}

function rewrite(source: Source, samples: Sample[], options: RewriteOptions): Revision {
  const matched = bindSamples(source, samples);
  const isWidening = options.loosen || distinct(valuesOf(samples)).length > 1;
  const rewriter = new Rewriter(new SamplesByNode(matched, isWidening), options);
  if (matched[0]) rewriter.visit(matched[0].matcher.node);
  return rewriter.revision;
}
