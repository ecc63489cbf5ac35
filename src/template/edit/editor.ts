import type { Segment } from "../../json/path";
import { allNodes, type Node, type Origin } from "../bind/tree";
import { Recorder, type RedactionPolicy } from "../infer/recorder";
import { type Doc, printDoc, styleAt, styleOf } from "../print/layout";
import type { Source, Span } from "../syntax/source";
import { type Edit, insertion } from "./edit";
import { commentsIn } from "./lists";
import { Revision, refusalOf } from "./revision";
import type { SamplesByNode } from "./samples-by-node";

export interface RewriteOptions extends RedactionPolicy {
  /** A changed value is widened and not replaced, and nothing but values may change. */
  loosen?: boolean;
}

/** What every kind of edit needs: permission, new text, and a place to put it. */
export abstract class Editor {
  readonly revision = new Revision();
  private readonly visited = new Set<unknown>();

  constructor(
    readonly samplesByNode: SamplesByNode,
    readonly options: RewriteOptions,
  ) {}

  abstract visit(node: Node): void;

  /** Shapes bring a walk to the same place twice. */
  isFirstVisit(place: unknown): boolean {
    return !this.visited.has(place) && Boolean(this.visited.add(place));
  }

  mayEdit(source: Source, path: Segment[]): boolean {
    const refusal = refusalOf(source);
    if (refusal) this.revision.leave(path, refusal);
    return !refusal;
  }

  mayRestructure(path: Segment[], words: string): boolean {
    if (this.options.loosen) this.revision.leave(path, `${words}. To accept that, run update without --loosen`);
    return !this.options.loosen;
  }

  /** Later steps may need what a `Save` holds, and a `Same` is a promise that no response can restate. */
  mayDrop(node: Node, path: Segment[]): boolean {
    const kept = [...allNodes(node)].find(({ kind }) => kind === "save" || kind === "same");
    if (kept)
      this.revision.leave(
        path,
        `no longer has what a ${kept.kind === "save" ? "Save takes from it" : "Same compares"}`,
      );
    return !kept;
  }

  recorderFor({ at: { source } }: Node): Recorder {
    return new Recorder(this.options, styleOf(source).quotesKeys);
  }

  edit(source: Source, edits: Edit[]): void {
    for (const edit of edits) this.revision.of(source).edits.push(edit);
  }

  /** Puts `form(…)` around a part, with `further` as a second argument. */
  wrap(at: Origin, form: string, editInside: () => void, further?: Doc): void {
    this.edit(at.source, [insertion(at.syntax.start, `${form}(`)]);
    editInside();
    this.edit(at.source, [insertion(at.syntax.end, further ? `, ${this.print(further, at)})` : ")")]);
  }

  /** The comments between a list's entries stay, before its successor. */
  replace(node: Node, sketch: Doc, path: Segment[], words: string): void {
    if (!this.mayDrop(node, path)) return;
    const { source, syntax } = node.at;
    const margin = styleAt(source, syntax.start).margin ?? "";
    const comments = commentsIn(node.at).map((comment) => comment + (comment.startsWith("//") ? `\n${margin}` : " "));
    this.put(source, syntax, comments.join("") + this.print(sketch, node.at));
    this.revision.note(node.at, path, words);
  }

  put(source: Source, { start, end }: Span, text: string): void {
    this.edit(source, [{ start, end, text }]);
  }

  print(sketch: Doc, { source, syntax }: Origin): string {
    return printDoc(sketch, styleAt(source, syntax.start), syntax.start === 0);
  }
}
