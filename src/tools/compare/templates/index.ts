import { childrenOf, type Node, unwrap } from "../../../template/bind/tree";
import { compile } from "../../../template/match/compile";
import { ofType } from "../../../template/ops/build";
import { isAnything, isChoice, isOpaque, typesOverlap, unresolvedText } from "../../../template/ops/inspect";
import { Merger } from "../../../template/ops/merge";
import { type Change, distinct, inShape, isSafe, replaced } from "../change";
import { compareChoices, compareConditions } from "./choices";
import { compareLists } from "./lists";
import { compareObjects } from "./objects";
import { type Compare, PairCache } from "./pairs";
import { compareRanges } from "./ranges";
import { compareScalars } from "./scalars";
import { signatureOf } from "./signature";

/**
 * The changes from one template to another. They are all safe only if `before` accepts every value that `after` does,
 * added fields aside.
 */
export function compareTemplates(before: Node, after: Node): Change[] {
  return createComparer()(before, after);
}

/** `compareTemplates` for many templates that share shapes. It compares each pair of shapes once. */
export function createComparer(): Compare {
  const merger = new Merger();
  const pairs = new PairCache((before, after) => compareMeanings(before, after, compare));
  const compare: Compare = (before, after) => {
    const [old, next] = [merger.meaningOf(before), merger.meaningOf(after)];
    const changes = isLeaf(old) && isLeaf(next) ? compareMeanings(old, next, compare) : pairs.get(old, next);
    const [name, newName] = [shapeOf(before), shapeOf(after)];
    if (name === undefined || newName === undefined) return changes;
    if (name === newName) return inShape(name, changes);
    return changes.every(({ path }) => path.length > 0) ? inShape(`${name} (now ${newName})`, changes) : changes;
  };
  return (before, after) => distinct(compare(before, after));
}

function isLeaf(node: Node): boolean {
  return childrenOf(node).length === 0;
}

function shapeOf(node: Node): string | undefined {
  return node.kind === "save" ? shapeOf(node.inner) : node.kind === "shape" ? node.name : undefined;
}

function compareMeanings(before: Node, after: Node, compare: Compare): Change[] {
  if (isAnything(before)) return isAnything(after) ? [] : replaced("narrowed", before, after);
  if (isChoice(after)) return compareChoices(before, after, compare);
  if (before.kind === "allOf" || after.kind === "allOf")
    return compareRanges(before, after) ?? compareConditions(before, after, compare);
  if (isChoice(before)) return compareChoices(before, after, compare);
  if (isOpaque(before) || isOpaque(after)) return compareOpaque(before, after, compare);
  if (isAnything(after)) return replaced("now-anything", before, after);
  if (!typesOverlap(before, after)) return replaced("retyped", widenLiteral(before), widenLiteral(after));
  const [was, now] = [unresolvedText(before), unresolvedText(after)];
  const changes = compareKinds(before, after, compare);
  // A bound that is left out can only have narrowed the new wildcard.
  if (!was && "bounds" in after && isSafe(changes) && now) return replaced("narrowed", before, after);
  const isDecided = was === now && (was === "" || changes.length === 0 || !isSafe(changes));
  return isDecided ? changes : replaced("undecided", before, after);
}

/** A literal as its type. Each example has another value, which would turn one change of type into many. */
function widenLiteral(node: Node): Node {
  if (node.kind !== "literal" || node.value === null) return node;
  const type = typeof node.value === "string" ? "String" : typeof node.value === "boolean" ? "Boolean" : "Number";
  return ofType(type, node.at);
}

function compareOpaque(before: Node, after: Node, compare: Compare): Change[] {
  const undecided = (): Change[] => replaced("undecided", before, after);
  if (before.kind !== "not") return signatureOf(before) === signatureOf(after) ? [] : undecided();
  if (after.kind === "not") {
    // Within `Not`, even a safe change of the inner template can allow more.
    const isSame = compare(before.inner, after.inner).length + compare(after.inner, before.inner).length === 0;
    return isSame ? [] : undecided();
  }
  const refused = unwrap(before.inner);
  if (refused.kind !== "literal" || isOpaque(after)) return undecided();
  const isOtherValue = after.kind === "literal" && compile(before).accepts(after.value);
  // `Not` of a scalar also refuses every list and object, unless that scalar is null.
  const isOtherType = refused.value === null && !typesOverlap(refused, after);
  if (isOtherValue || isOtherType) return replaced("narrowed", before, after);
  return refused.value === null ? replaced("now-nullable", before, after) : undecided();
}

/** Both nodes are of one JSON type. */
function compareKinds(before: Node, after: Node, compare: Compare): Change[] {
  switch (before.kind) {
    case "type":
      if (before.type === "Array") return compareLists(before, after, compare);
      return before.type === "Object" ? compareObjects(before, after, compare) : compareScalars(before, after);
    case "literal":
    case "pattern":
    case "near":
    case "text":
      return compareScalars(before, after);
    case "array":
    case "each":
    case "unordered":
      return compareLists(before, after, compare);
    case "object":
    case "eachValue":
      return compareObjects(before, after, compare);
    case "json":
    case "base64":
    case "jwt":
      if ("inner" in after && after.kind === before.kind) return compare(before.inner, after.inner);
      return replaced(after.kind === "type" ? "widened" : "undecided", before, after);
    // `compareMeanings` has handled these.
    case "shape":
    case "save":
    case "nullable":
    case "oneOf":
    case "allOf":
    case "not":
    case "same":
    case "custom":
    case "unresolved":
      return replaced("undecided", before, after);
  }
}
