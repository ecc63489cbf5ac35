import type { Segment } from "../json/path";
import { fingerprint, type Json } from "../json/value";
import { compile } from "../match/compile";
import { bindTemplate } from "../template/binder";
import { isFromVariable } from "../template/data";
import { describe, phraseText } from "../template/describe";
import type { Source } from "../template/source";
import { allNodes, childrenOf, type Node } from "../template/tree";
import { rewriteItems, rewriteSize } from "./collections";
import { type Edit, insertion } from "./edit";
import { rewriteFields } from "./fields";
import { layOutSketch, quotesKeys, type Sketch, styleAt } from "./layout";
import { gatherMeetings, type Meeting } from "./meetings";
import { type Discretion, kindOf, Recorder } from "./recorder";
import { Revision } from "./revision";

export interface RewriteOptions extends Discretion {
  /** Why a source cannot be edited, if it cannot. */
  refusal(source: Source): string | undefined;
}

/** A meeting in which some value was rejected. */
export type Conflict = Meeting & { fault: Segment[] };

/** Fills in an empty template, below any comments in it. */
export function recordTemplate(source: Source, value: Json, discretion: Discretion): Revision {
  const revision = new Revision();
  const text = layOutSketch(new Recorder(discretion).record([value], "exact"), styleAt("", 0), true);
  const end = source.text.trimEnd().length;
  revision.of(source).edits.push(insertion(end, end > 0 ? `\n${text}` : text));
  revision.note({ source, syntax: { start: 0, end } }, [], "was recorded", false);
  return revision;
}

/** The smallest edits that make a template accept a value. */
export function rewriteTemplate(root: Node, value: Json, options: RewriteOptions): Revision {
  const rewriter = new Rewriter(gatherMeetings(compile(root), value), options);
  rewriter.visit(root);
  return rewriter.revision;
}

export class Rewriter {
  readonly revision = new Revision();
  private readonly visited = new Set<object>();

  constructor(
    readonly meetings: Map<Node, Meeting>,
    private readonly options: RewriteOptions,
  ) {}

  visit(node: Node): void {
    const meeting = this.meetings.get(node);
    if (!meeting?.fault || !this.isFirstVisit(node)) return;
    const conflict = meeting as Conflict;
    const { foreign, fault } = conflict;
    if (isFromVariable(node)) this.revision.leave(fault, "differs from a variable's value");
    else if (foreign.length === 0) this.visitInside(node, conflict);
    else if (node.kind === "not") this.revision.leave(fault, "is what the template rules out with Not");
    else if (!this.mayEdit(node.at.source, fault)) return;
    else if (node.kind === "oneOf") this.addChoices(node, conflict);
    else if (
      foreign.every((value) => value === null) &&
      (node.kind !== "literal" || meeting.values.length > foreign.length)
    ) {
      this.revision.note(node.at, fault, "can now be null", true);
      this.wrap(node, "Nullable", () => this.visitInside(node, conflict));
    } else this.replace(node, conflict);
  }

  /** Shapes bring a walk to the same place twice. */
  isFirstVisit(place: object): boolean {
    return !this.visited.has(place) && Boolean(this.visited.add(place));
  }

  mayEdit(source: Source, path: Segment[]): boolean {
    const refusal = this.options.refusal(source);
    if (refusal) this.revision.leave(path, refusal);
    return !refusal;
  }

  /** Later steps may need what a `Save` holds. */
  mayDrop(node: Node, path: Segment[]): boolean {
    const saves = [...allNodes(node)].some(({ kind }) => kind === "save");
    if (saves) this.revision.leave(path, "no longer has what a Save takes from it");
    return !saves;
  }

  recorderFor(source: Source): Recorder {
    return new Recorder(this.options, quotesKeys(source.text));
  }

  edit(source: Source, ...edits: Edit[]): void {
    this.revision.of(source).edits.push(...edits);
  }

  wrap({ at: { source, syntax } }: Pick<Node, "at">, form: string, editInside: () => void): void {
    this.edit(source, insertion(syntax.start, `${form}(`));
    editInside();
    this.edit(source, insertion(syntax.end, ")"));
  }

  replace(node: Node, { values, foreign, fault, isGeneral }: Conflict): void {
    if (!this.mayDrop(node, fault)) return;
    const { source, syntax } = node.at;
    const recorder = this.recorderFor(source);
    const isWrittenOut = node.kind === "literal" || childrenOf(node).length > 0 || "items" in node || "fields" in node;
    const generality = isGeneral && node.kind !== "literal" ? "general" : "exact";
    const sketch = isWrittenOut
      ? recorder.record(distinct(values), generality, String(fault.at(-1) ?? ""))
      : recorder.wildcard(values);
    const text = this.print(sketch, node);
    this.edit(source, { start: syntax.start, end: syntax.end, text });

    const [now = null] = foreign;
    const isSameKind =
      foreign.length === 0 ||
      (node.kind === "literal" && foreign.every((value) => kindOf(value) === kindOf(node.value)));
    const is = isWrittenOut ? kindWords(now) : wordsFor(bindTemplate({ text }, {}));
    const words = isSameKind ? "has another value" : `was ${wordsFor(node)}, and is now ${is}`;
    this.revision.note(node.at, fault, words, !isSameKind);
  }

  private visitInside(node: Node, conflict: Conflict): void {
    if (node.kind === "object") rewriteFields(this, node, conflict);
    else if (node.kind === "array" || node.kind === "unordered") rewriteItems(this, node, conflict);
    else {
      for (const child of childrenOf(node)) this.visit(child);
      if (node.kind === "each" || node.kind === "eachValue") rewriteSize(this, node, conflict);
    }
  }

  private addChoices(node: Node & { kind: "oneOf" | "allOf" }, conflict: Conflict): void {
    const { source, syntax } = node.at;
    const { foreign, fault } = conflict;
    this.visitInside(node, conflict);
    const recorder = this.recorderFor(source);
    const choices = node.branches.some((branch) => branch.kind === "type")
      ? [recorder.wildcard(foreign)]
      : distinct(foreign).map((value) => recorder.record([value], "exact", String(fault.at(-1) ?? "")));
    const end = (syntax.kind === "call" && syntax.args?.at(-1)?.end) || syntax.end;
    this.edit(source, insertion(end, choices.map((choice) => `, ${this.print(choice, node)}`).join("")));
    this.revision.note(node.at, fault, "has a new choice", true);
  }

  private print(sketch: Sketch, { at: { source, syntax } }: Node): string {
    return layOutSketch(sketch, styleAt(source.text, syntax.start), syntax.start === 0);
  }
}

function distinct<Value extends Json>(values: Value[]): Value[] {
  return [...new Map(values.map((value) => [fingerprint(value), value])).values()];
}

function wordsFor(node: Node): string {
  return node.kind === "literal" ? kindWords(node.value) : phraseText(describe(node, "programmer"));
}

function kindWords(value: Json): string {
  return value === null ? "null" : `${/^[ao]/.test(kindOf(value)) ? "an" : "a"} ${kindOf(value)}`;
}
