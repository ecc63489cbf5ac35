import type { Json } from "../../json/value";
import { count } from "../../text/words";
import type { Difference } from "../match/difference";
import { countDifferences } from "../match/tally";
import { groupRepeats, type PathPattern } from "./groups";
import { diffLines } from "./lines";
import { inColumns, type ListedDifference, listDifferences, placeText, tableRows } from "./table";

const MOST_DIFF_LINES = 80;

export interface Layout {
  /** The value that was matched, for the matching fields around each difference. */
  value?: Json;
  /** Spells a path, where the value is only a part of a body. */
  pathOf?: (pattern: PathPattern) => string;
}

/** A list of the differences, and then the value as a diff. */
export function formatDiff(differences: readonly Difference[], { value, pathOf }: Layout = {}): string {
  const groups = groupRepeats(differences);
  const { listed, rest } = listDifferences(groups);
  const list = [...table(listed, pathOf), ...(rest ? [`  ${rest}`] : [])];
  if (listed.every(([{ first }]) => first.segments.length === 0)) return list.join("\n");

  const lines = diffLines(listed, groups, value);
  const cut = lines.splice(MOST_DIFF_LINES).length;
  if (cut > 0) lines.push(`    … and ${count(cut, "more line")}`);
  return `${list.join("\n")}\n\n${lines.join("\n")}`;
}

export function placeCount(differences: readonly Difference[]): string {
  return count(countDifferences(differences), "place");
}

function table(listed: ListedDifference[], pathOf: Layout["pathOf"]): string[] {
  const located = new Set(listed.flatMap(([{ first }]) => (first.kind === "extra" ? [] : [first.file])));
  return inColumns(
    listed.flatMap((fault) => {
      const { kind, file, line } = fault[0].first;
      // An extra field has no line of its own. That of its object helps only if nothing else points to the file.
      const place = kind === "extra" && located.has(file) ? "" : placeText(file?.replace(/^.*[\\/]/, ""), line);
      return tableRows(fault, pathOf).map((row, index) => ({ ...row, place: index === 0 ? place : "" }));
    }),
  );
}
