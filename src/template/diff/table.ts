import { printKey } from "../../json/print";
import { clip, count, reveal } from "../../text/words";
import type { Difference } from "../match/difference";
import { countDifferences } from "../match/tally";
import { type Group, type PathPattern, patternText, repeatText } from "./groups";
import { lastKeyOf, pairRenames } from "./renames";
import { sentence } from "./sentence";

const MOST_FAULTS = 25;
const WIDEST_PATH_COLUMN = 44;
const WIDEST_WORDS_COLUMN = 64;

/** A fault, and if it is a missing field, the extra one that it has probably become. */
export type ListedDifference = [fault: Group] | [missing: Group, extra: Group];

export interface TableRow {
  kind: Difference["kind"];
  path: string;
  words: string;
}

/** The faults that a message has room for, and words for the rest. */
export function listDifferences(groups: Group[]): { listed: ListedDifference[]; rest?: string } {
  const renames = pairRenames(groups, MOST_FAULTS);
  const partners = new Set(renames.values());
  const others = groups.filter((group) => !partners.has(group));
  const listed = others.slice(0, MOST_FAULTS).map((group): ListedDifference => {
    const extra = renames.get(group);
    return extra ? [group, extra] : [group];
  });
  const unlisted = listed
    .flat()
    .reduce((rest, { size }) => rest - size, countDifferences(groups.flatMap(({ all }) => all)));
  return { listed, rest: unlisted > 0 ? `… and ${count(unlisted, "more difference")}` : undefined };
}

export function tableRows(
  fault: ListedDifference,
  pathOf = (pattern: PathPattern): string => `$${patternText(pattern)}`,
): TableRow[] {
  return fault.map((group, index) => {
    const extra = fault[index + 1];
    const notes = [repeatText(group), group.first.wording?.hint, extra && `renamed? see ${printKey(lastKeyOf(extra))}`];
    const note = notes.filter(Boolean).join("; ");
    return {
      kind: group.first.kind,
      path: reveal(clip(pathOf(group.pattern), 200)),
      words: sentence(group.first) + (note ? ` (${note})` : ""),
    };
  });
}

export function placeText(file: string | undefined, line: number | undefined): string {
  return line === undefined ? "" : file === undefined ? `line ${line}` : `${file}:${line}`;
}

export function inColumns(lines: (TableRow & { place: string })[]): string[] {
  const widthOf = (column: "path" | "words", widest: number): number =>
    Math.max(0, ...lines.map((line) => line[column].length).filter((length) => length <= widest));
  const [pathWidth, wordsWidth] = [widthOf("path", WIDEST_PATH_COLUMN), widthOf("words", WIDEST_WORDS_COLUMN)];
  return lines.map(({ kind, path, words, place }) =>
    `  ${kind.padEnd(7)}  ${path.padEnd(pathWidth)}   ${words.padEnd(wordsWidth)}   ${place}`.trimEnd(),
  );
}
