import { withoutLines } from "../../project/features";
import type { Project } from "../../project/project";
import type { Observation } from "../../runtime/updating/observations";
import { editBetween } from "../../template/edit/edit";
import type { RewriteOptions } from "../../template/edit/editor";
import { type Head, recordMessage } from "../../template/edit/message";
import { revise, type Sample } from "../../template/edit/revise";
import { Revision, trackingReads } from "../../template/edit/revision";
import { recordTexts } from "../../template/edit/text";
import { Known, type Seen } from "../../template/infer/known";
import type { RedactionPolicy } from "../../template/infer/recorder";
import type { Source } from "../../template/syntax/source";
import { groupBy } from "../../text/group-by";

/** What would make a step's contract true in some of its scenarios. One that holds has nothing to revise, and nothing left. */
export interface Proposal {
  pickleIds: string[];
  /** The step's file and line. */
  step: string;
  source: Source;
  samples: Sample[];
  /** `proven` is a template that accepts all the samples once it is revised. `prose` is any other doc string. */
  form: "proven" | "template" | "prose";
  /** The keys of the shapes and files that its template reads. */
  reads: Set<string>;
  revision: Revision;
}

export function propose(
  observations: Observation[],
  { loosen, samples }: { loosen: boolean; samples: number },
  project: Project,
): Proposal[] {
  const options = { ...redactionPolicyFor(observations), loosen };
  // Where widening is asked for, the scenarios that share a step are further samples of it.
  const groupOf = ({ step, pickleId, source, shapes }: Observation): string =>
    JSON.stringify([step, source.text, loosen || samples > 1 ? shapes : pickleId]);
  return Array.from(groupBy(observations, groupOf).values(), (group) => proposalFor(group, options, project));
}

/** What is secret to one scenario is written for none. */
export function redactionPolicyFor(observations: Observation[]): RedactionPolicy {
  const [withheld, texts] = [
    observations.flatMap((each) => each.withheld),
    observations.flatMap((each) => each.private),
  ];
  const [keys, secrets] = [new Set(withheld), new Set(texts)];
  return { isWithheld: (key) => keys.has(key), isPrivate: (text) => secrets.has(text) };
}

function proposalFor(group: Observation[], options: RewriteOptions, project: Project): Proposal {
  // A scenario that cannot be repeated is still recorded from its good sample.
  const byScenario = [...groupBy(group, ({ pickleId }) => pickleId).values()];
  const used = byScenario.flatMap((own) => {
    const first = own.find(({ unexpected }) => !unexpected) ?? (own[0] as Observation);
    return own.filter(
      ({ unexpected, head }) => unexpected === first.unexpected && head?.statusLine === first.head?.statusLine,
    );
  });
  const [{ step, source, isText, head }] = used as [Observation];
  const reads = new Set<string>();
  const samples = used.map((observation) => sampleOf(observation, reads, project));
  const proposal = { pickleIds: byScenario.map(([first]) => first?.pickleId ?? ""), step, source, samples, reads };
  const { revision, outcome } =
    isText || head
      ? { revision: reviseProse(used, samples, options), outcome: undefined }
      : revise(source, samples, options);
  const status = used.find(({ unexpected }) => unexpected)?.unexpected;
  if (status === undefined)
    return { ...proposal, revision, form: isText || head ? "prose" : outcome ? "proven" : "template" };
  if (revision.sources.length === 0) return { ...proposal, revision, form: "template" };
  const refusal = new Revision();
  refusal.left.push(`its response has the status ${status}, which no step expects`);
  return { ...proposal, revision: refusal, form: "template" };
}

export function sampleOf(
  { step, source, data, knowledge, shapes }: Observation,
  reads: Set<string>,
  project: Project,
): Sample {
  const definitions = project.definitionsFor(withoutLines(step));
  for (const shape of shapes) definitions.addShape(shape.shape as string, shape);
  const variables = new Map(Object.entries({ ...data.variables, ...data.read }));
  const known = new Known({ ...knowledge, variables: data.variables });
  return { value: data.value, known, library: trackingReads(source, { variables, definitions }, reads) };
}

/** For a text, or a full response that is empty. */
function reviseProse(observations: Observation[], samples: Sample[], options: RewriteOptions): Revision {
  const [{ source, head, isText }] = observations as [Observation];
  const revision = new Revision();
  if (observations.every(({ holds }) => holds)) return revision;
  if (observations.some((other) => other.isText !== isText || other.head?.statusLine !== head?.statusLine)) {
    revision.left.push("its responses differ in their status or type");
    return revision;
  }
  const isEmpty = source.text.trim() === "";
  const keepsOld = !isEmpty && (options.loosen || /\.\.\.|\$\{/.test(source.text));
  const text = head
    ? recordMessage(
        samples.map((sample, index) => ({ ...sample, head: observations[index]?.head as Head })),
        isText,
        options,
      )
    : recordTexts(samples as Seen[] as Seen<string>[], keepsOld ? source : undefined);
  if (text === undefined) revision.left.push("no text was found that fits and still checks something");
  else {
    revision.of(source).edits.push(editBetween(isEmpty ? "" : source.text, text));
    const words = isEmpty ? "it was recorded" : "its text has changed";
    revision.of(source).changes.push({ words, line: source.line ?? 1 });
  }
  return revision;
}
