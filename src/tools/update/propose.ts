import { withoutLines } from "../../cli/project";
import { ScenarioDefinitions } from "../../project/definitions/definitions";
import type { Sighting } from "../../runtime/updating/sightings";
import { editBetween } from "../../template/edit/edit";
import type { RewriteOptions } from "../../template/edit/editor";
import { type Head, recordMessage } from "../../template/edit/message";
import { revise, type Sample } from "../../template/edit/revise";
import { Revision, trackingReads } from "../../template/edit/revision";
import { recordTexts } from "../../template/edit/text";
import { Known, type Seen } from "../../template/infer/known";
import type { Discretion } from "../../template/infer/recorder";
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

export function propose(sightings: Sighting[], { loosen, samples }: { loosen: boolean; samples: number }): Proposal[] {
  const options = { ...discretionFor(sightings), loosen };
  // Where widening is asked for, the scenarios that share a step are further samples of it.
  const groupOf = ({ step, pickleId, source, shapes }: Sighting): string =>
    JSON.stringify([step, source.text, loosen || samples > 1 ? shapes : pickleId]);
  return Array.from(groupBy(sightings, groupOf).values(), (group) => proposalFor(group, options));
}

/** What is secret to one scenario is written for none. */
export function discretionFor(sightings: Sighting[]): Discretion {
  const [withheld, texts] = [sightings.flatMap((each) => each.withheld), sightings.flatMap((each) => each.private)];
  const [keys, secrets] = [new Set(withheld), new Set(texts)];
  return { isWithheld: (key) => keys.has(key), isPrivate: (text) => secrets.has(text) };
}

function proposalFor(group: Sighting[], options: RewriteOptions): Proposal {
  // A scenario that cannot be repeated is still recorded from its good sample.
  const byScenario = [...groupBy(group, ({ pickleId }) => pickleId).values()];
  const used = byScenario.flatMap((own) => {
    const first = own.find(({ unexpected }) => !unexpected) ?? (own[0] as Sighting);
    return own.filter(
      ({ unexpected, head }) => unexpected === first.unexpected && head?.statusLine === first.head?.statusLine,
    );
  });
  const [{ step, source, isText, head }] = used as [Sighting];
  const reads = new Set<string>();
  const samples = used.map((sighting) => sampleOf(sighting, reads));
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

function sampleOf({ step, source, data, knowledge, shapes }: Sighting, reads: Set<string>): Sample {
  const definitions = new ScenarioDefinitions(() => withoutLines(step));
  for (const shape of shapes) definitions.addShape(shape.shape as string, shape);
  const variables = new Map(Object.entries({ ...data.variables, ...data.read }));
  const known = new Known({ ...knowledge, variables: data.variables });
  return { value: data.value, known, library: trackingReads(source, { variables, definitions }, reads) };
}

/** For a text, or a full response that is empty. */
function reviseProse(sightings: Sighting[], samples: Sample[], options: RewriteOptions): Revision {
  const [{ source, head, isText }] = sightings as [Sighting];
  const revision = new Revision();
  if (sightings.every(({ holds }) => holds)) return revision;
  if (sightings.some((other) => other.isText !== isText || other.head?.statusLine !== head?.statusLine)) {
    revision.left.push("its responses differ in their status or type");
    return revision;
  }
  const isEmpty = source.text.trim() === "";
  const keepsOld = !isEmpty && (options.loosen || /\.\.\.|\$\{/.test(source.text));
  const text = head
    ? recordMessage(
        samples.map((sample, index) => ({ ...sample, head: sightings[index]?.head as Head })),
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
