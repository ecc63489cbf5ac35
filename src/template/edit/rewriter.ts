import { typeOf } from "../../json/value";
import { withArticle } from "../../text/names";
import { isFromVariable } from "../bind/data";
import { childrenOf, type Node } from "../bind/tree";
import { placeAt } from "../infer/names";
import type { Doc } from "../print/layout";
import { Editor } from "./editor";
import { rewriteSize } from "./kinds/bounds";
import { rewriteItems } from "./kinds/collections";
import { rewriteFields } from "./kinds/fields";
import { rewriteScalar, widenChoices } from "./kinds/scalars";
import { rewriteInterpolation } from "./kinds/texts";
import { type Conflict, isOfKind, type MatchedSample } from "./samples-by-node";

/** Walks down a template to each place where it rejects a value, and makes the smallest edit there. */
export class Rewriter extends Editor {
  visit(node: Node): void {
    const matched = this.samplesByNode.of(node);
    if (!matched.fault || !this.isFirstVisit(matched)) return;
    const conflict = matched as Conflict;
    const { foreign, fault } = conflict;
    const aliens = foreign.filter(({ value }) => !isOfKind(node, value));
    const reason = reasonToLeave(node);
    if (isFromVariable(node)) rewriteInterpolation(this, node, conflict);
    else if (reason) this.revision.leave(fault, reason);
    else if (foreign.length === 0) this.visitInside(node, conflict);
    else if (!this.mayEdit(node.at.source, fault)) return;
    else if (aliens[0] && !this.mayRestructure(fault, `is now ${kindWords(aliens[0])}`)) return;
    else if (node.kind === "oneOf") {
      this.visitInside(node, conflict);
      widenChoices(this, node, conflict);
    } else if (aliens.length === 0) rewriteScalar(this, node, conflict);
    else this.admit(node, conflict, aliens);
  }

  /** For values of another type. What the node says of its own type stays, as long as any value is of that. */
  private admit(node: Node, conflict: Conflict, aliens: MatchedSample[]): void {
    const others = new Set(aliens);
    const isOwn = (matched: MatchedSample): boolean => !others.has(matched);
    const own = { ...conflict, seen: conflict.seen.filter(isOwn), foreign: conflict.foreign.filter(isOwn) };
    const present = aliens.filter(({ value }) => value !== null);
    const isWrittenOut = node.kind === "literal" || (!conflict.isGeneral && ("items" in node || "fields" in node));
    const grain = !isWrittenOut ? "kind" : conflict.isGeneral ? "items" : "exact";
    const record = (seen: MatchedSample[]): Doc => this.recorderFor(node).record(seen, grain, placeAt(conflict.fault));
    const isNull = node.kind === "literal" && node.value === null;
    if (isNull || (own.seen.length === 0 && (present.length > 0 || node.kind === "literal"))) {
      this.replace(node, record(conflict.seen), conflict.fault, `is now ${kindWords(aliens[0] as MatchedSample)}`);
      return;
    }
    const editOwn = (): void => (own.foreign.length > 0 ? rewriteScalar(this, node, own) : this.visitInside(node, own));
    const addOthers = (): void =>
      present.length > 0 ? this.wrap(node.at, "OneOf", editOwn, record(present)) : editOwn();
    this.revision.note(node.at, conflict.fault, `can now be ${kindWords(aliens[0] as MatchedSample)}`);
    if (present.length < aliens.length) this.wrap(node.at, "Nullable", addOthers);
    else addOthers();
  }

  private visitInside(node: Node, conflict: Conflict): void {
    if (node.kind === "object") rewriteFields(this, node, conflict);
    else if (node.kind === "array" || node.kind === "unordered") rewriteItems(this, node, conflict);
    else {
      for (const child of childrenOf(node)) this.visit(child);
      if (node.kind === "each" || node.kind === "eachValue") rewriteSize(this, node, conflict);
    }
  }
}

/** These are promises that only a person can drop. */
function reasonToLeave(node: Node): string | undefined {
  if (node.kind === "not") return "is what the template rules out with Not";
  if (node.kind === "same") return `is not the same as what is saved as "${node.name}"`;
  if (node.kind === "save" && node.group !== undefined) return "no longer has what a Save takes from it";
  const hasTimeBounds = node.kind === "type" && (node.bounds.earliest ?? node.bounds.latest) !== undefined;
  return hasTimeBounds ? "is not a time within its bounds" : undefined;
}

function kindWords({ value }: MatchedSample): string {
  return value === null ? "null" : withArticle(typeOf(value));
}
