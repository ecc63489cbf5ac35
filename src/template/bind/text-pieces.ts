import { asText } from "../../json/print";
import type { Source } from "../syntax/source";
import { lookUp, splitAtVariables, type Variables } from "./variables";

export function collapseWhitespace(text: string): string {
  // A lone space is left alone, which spares most of the work in long prose.
  return text.replace(/\s{2,}|[^\S ]/g, " ");
}

/** Splits a `Text` at its gaps. Three dots in a variable's value are data, not a gap. */
export function textPieces(parts: { text: string; isData: boolean }[]): string[] {
  const pieces = [""];
  for (const { text, isData } of parts) {
    const [first, ...rest] = isData ? [text] : text.split("...");
    pieces[pieces.length - 1] += first as string;
    for (const piece of rest) pieces.push(piece);
  }
  return pieces.map(collapseWhitespace);
}

/** The same for a doc string, which cannot say what white space stands at its ends. */
export function docStringPieces(source: Source, variables: Variables): string[] {
  const pieces = textPieces(
    splitAtVariables(source).map((part) =>
      typeof part === "string"
        ? { text: part, isData: false }
        : { text: asText(lookUp(part, source, variables)), isData: true },
    ),
  );
  return pieces.map((piece, index) => {
    const start = index === 0 ? piece.trimStart() : piece;
    return index === pieces.length - 1 ? start.trimEnd() : start;
  });
}
