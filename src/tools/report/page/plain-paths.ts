import { QUOTED } from "../../../text/quoted";

const SEGMENT = String.raw`\.\.?(?:[\p{L}\p{N}_-]+|\*)|\.{0,2}\[(?:${QUOTED}|\[[^\]]*\]|[^\]])*\]`;
const PATH = new RegExp(String.raw`(?<![\w"'])\$(?:(?:${SEGMENT})+|(?=\.?(?:\s|$)))`, "gu");

/** A JSONPath for a reader who does not know them: `$.items[0].price` is “price” of item 1 of “items”. */
export function pathWords(path: string): string {
  const parts = (path.match(new RegExp(SEGMENT, "gu")) ?? []).map((segment) => {
    const inside = segment.replace(/^\.*\[?|\]$/g, "");
    const depth = segment.startsWith("..") ? " at any depth" : "";
    if (inside === "*") return `each item${depth}`;
    if (segment.endsWith("]") && /^-?\d+$/.test(inside))
      return inside === "-1"
        ? "the last item"
        : Number(inside) < 0
          ? `item ${-Number(inside)} from the end`
          : `item ${Number(inside) + 1}`;
    const isName = !segment.endsWith("]") || new RegExp(`^(?:${QUOTED})$`).test(inside);
    return isName ? `“${inside.replace(/^["']|["']$/g, "")}”${depth}` : "the matching items";
  });
  return parts.reverse().join(" of ") || "the response";
}

/** A failure's first line for such a reader. Advice that spells out a path is left to the message for developers. */
export function withoutPaths(text: string): string {
  const [first = "", ...others] = text.split(/(?<=\.)(?=\s+[A-Z])/);
  const hasPath = (sentence: string): boolean => sentence.search(PATH) >= 0 || /\[[?*]/.test(sentence);
  return first.replace(PATH, pathWords) + others.filter((sentence) => !hasPath(sentence)).join("");
}
