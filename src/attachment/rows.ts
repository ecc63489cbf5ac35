import { preview } from "../json/print";
import { isScalar, type Json } from "../json/value";
import { childrenOf, type Node } from "../template/bind/tree";
import type { Difference } from "../template/match/difference";
import type { Finding, Trail } from "../template/match/explain";
import { type Matcher, onParts } from "../template/match/matcher";
import { type Phrase, phraseText } from "../template/print/describe";
import { addTo } from "../text/group-by";
import { clip, count } from "../text/words";
import { faultsOf } from "./faults";
import type { Row } from "./format";
import { hasChoiceRows, isPlainList, itemLabel, rowWords } from "./row-words";

const MOST_ROWS = 300;
const VALUE_ROOM = 120;
const PRESENCE = { required: undefined, optional: "sometimes", absent: "never" } as const;

/** A value of the run, beside the matcher that it met. */
export interface Sample {
  matcher: Matcher;
  value: Json;
}

export interface Masks {
  isSecretField(name: string): boolean;
  text(text: string): string;
  value(value: Json, key?: string): Json;
  difference(difference: Difference): Difference;
}

/** A finding, with the nodes that remain between the current node and its own. */
interface Descent {
  finding: Finding;
  ahead: Node[];
}

interface Visit {
  node: Node;
  sample: Sample | undefined;
  descents: Descent[];
}

type Heading = Omit<Row, "holds">;

/** Lays a template out as a table of fields, with the values and faults of a run if there was one. */
export class RowBuilder {
  /** The shapes that the rows link to. */
  readonly shapes = new Map<string, { node: Node; sample: Sample | undefined }>();
  private rows: Row[] = [];
  private readonly enclosing = new Set<Node>();

  constructor(private readonly masks: Masks) {}

  build(name: string, node: Node, sample?: Sample, findings: Finding[] = []): Row[] {
    this.rows = [];
    const descents = findings.map((finding) => ({ finding, ahead: nodesAlong(finding.trail).slice(1) }));
    this.addRow({ name, label: true, depth: 0 }, { node, sample, descents });
    if (this.rows.length >= MOST_ROWS)
      this.rows.push({ name: "…", label: true, depth: 1, holds: ["more, in the template"] });
    return this.rows;
  }

  private addRow(heading: Heading, visit: Visit): void {
    if (this.rows.length >= MOST_ROWS && visit.descents.length === 0) return;
    const { name, label, depth, presence, from, inShape } = heading;
    const holds = presence === "never" ? [] : this.wordsFor(visit.node);
    const note = heading.note && this.masks.text(heading.note);
    const row: Row = { name, label, depth, presence, from, inShape, note, holds, value: undefined };
    const position = this.rows.push(row);
    const own: Finding[] = [];
    if (visit.descents.length > 0 || !isLeaf(visit.node)) this.expand(row, visit, own);
    const shown = own.length > 0 && !own[0]?.rule ? own[0]?.difference.actual : visit.sample?.value;
    const hasRowsBelow = this.rows.length > position;
    if (Array.isArray(shown) && (hasRowsBelow || !shown.every(isScalar))) row.value = count(shown.length, "item");
    else if (shown !== undefined && !hasRowsBelow) row.value = this.show(shown, label ? undefined : name);
    if (own.length > 0) row.faults = faultsOf(this.masked(own), phraseText(row.holds));
  }

  /** Adds the rows below `row`, and collects in `own` the findings that belong to `row` itself. */
  private expand(row: Row, { node, sample, descents }: Visit, own: Finding[]): void {
    const extras: Finding[] = [];
    const onward = new Map<Node, Descent[]>();
    for (const { finding, ahead } of descents) {
      const [next, ...rest] = ahead;
      if (!next) own.push(finding);
      else if (next === node && rest.length === 0 && finding.difference.kind === "extra") extras.push(finding);
      else addTo(onward, next, { finding, ahead: rest });
    }
    if (this.enclosing.has(node) && descents.length === 0) return;
    const samples = samplesBelow(sample);
    const visitOf = (child: Node): Visit => ({
      node: child,
      sample: samples.get(child),
      descents: onward.get(child) ?? [],
    });
    const depth = row.depth + 1;
    const addLabelled = (children: Node[], labelAt: (index: number) => string): void =>
      children.forEach((child, index) => {
        this.addRow({ name: labelAt(index), label: true, depth }, visitOf(child));
      });

    this.enclosing.add(node);
    if (node.kind === "object") {
      for (const { key, presence, written, overrides, node: child } of node.fields) {
        const shape = (overrides?.written ?? written)?.source.shape;
        const from = shape === node.at.source.shape ? undefined : shape;
        const inShape =
          overrides && from && isLeaf(child) && !this.masks.isSecretField(key)
            ? this.wordsFor(overrides.node)
            : undefined;
        const [name, note] = [this.masks.text(key), written?.syntax.comment];
        this.addRow({ name, depth, presence: PRESENCE[presence], from, inShape, note }, visitOf(child));
      }
    } else if (node.kind === "shape") {
      const body = visitOf(node.body.node);
      if (!this.shapes.get(node.name)?.sample) this.shapes.set(node.name, body);
      // A shape is described once, elsewhere. It is opened here only to show a fault inside it.
      if (body.descents.length > 0) this.expand(row, body, own);
    } else if ("items" in node) {
      if (!isPlainList(node) || descents.length > 0) addLabelled(node.items, (index) => itemLabel(node, index));
    } else if (hasChoiceRows(node)) {
      addLabelled(node.branches, (index) => `choice ${index + 1}`);
    } else {
      for (const child of childrenOf(node)) this.expand(row, visitOf(child), own);
    }
    this.enclosing.delete(node);
    this.addExtras(extras, depth);
  }

  private addExtras(extras: Finding[], depth: number): void {
    const bySegment = new Map<unknown, Finding[]>();
    for (const finding of this.masked(extras)) {
      const segment = finding.difference.segments.at(-1);
      if (bySegment.size < MOST_ROWS) addTo(bySegment, segment, finding);
    }
    for (const [segment, findings] of bySegment) {
      const name =
        typeof segment === "number" ? { name: `item ${segment + 1}`, label: true as const } : { name: String(segment) };
      const value = this.show(findings[0]?.difference.actual ?? null);
      this.rows.push({ ...name, depth, presence: "unlisted", holds: [], value, faults: faultsOf(findings, "") });
    }
  }

  private wordsFor(node: Node): Phrase {
    const merged: Phrase = [];
    for (const part of rowWords(node)) {
      if (typeof part === "string" && typeof merged.at(-1) === "string") merged[merged.length - 1] += part;
      else merged.push(part);
    }
    return merged.map((part) => (typeof part === "string" ? clip(this.masks.text(part), 1000) : part));
  }

  private show(value: Json, key?: string): string {
    return preview(this.masks.value(value, key), VALUE_ROOM);
  }

  private masked(findings: Finding[]): Finding[] {
    return findings.map((finding) => ({ ...finding, difference: this.masks.difference(finding.difference) }));
  }
}

function isLeaf({ kind }: Node): boolean {
  return kind === "literal" || kind === "type";
}

function nodesAlong(trail: Trail): Node[] {
  const nodes: Node[] = [];
  for (let step: Trail | undefined = trail; step; step = step.parent) nodes.push(step.node);
  return nodes.reverse();
}

/** The first value that each child of a matcher meets. */
function samplesBelow(sample: Sample | undefined): Map<Node, Sample> {
  const samples = new Map<Node, Sample>();
  sample?.matcher.inspect?.(
    sample.value,
    onParts((matcher, value) => {
      if (!samples.has(matcher.node)) samples.set(matcher.node, { matcher, value });
    }),
  );
  return samples;
}
