import { collapseWhitespace } from "../../bind/text-pieces";
import type { NodeOf } from "../../bind/tree";
import type { Matcher } from "../matcher";

export function textMatcher(node: NodeOf<"text">): Matcher {
  return {
    node,
    accepts: (value) => typeof value === "string" && !findTextMismatch(node.pieces, collapseWhitespace(value)),
  };
}

/**
 * The first piece that is not where it should be, and where the search for it began. `text` must be squeezed.
 * Taking the leftmost place for each piece never rules out a match, so nothing backtracks.
 */
export function findTextMismatch(pieces: readonly string[], text: string): { piece: number; at: number } | undefined {
  let at = 0;
  for (let index = 0; index < pieces.length; index++) {
    const piece = pieces[index] as string;
    // Around an empty gap, the spaces on its two sides are one run.
    const from = piece.startsWith(" ") && text[at - 1] === " " ? at - 1 : at;
    const isLast = index === pieces.length - 1;
    const start = index === 0 ? 0 : isLast ? text.length - piece.length : text.indexOf(piece, from);
    const fits = start >= from && text.startsWith(piece, start) && (!isLast || start + piece.length === text.length);
    if (!fits) return { piece: index, at };
    at = start + piece.length;
  }
  return undefined;
}
