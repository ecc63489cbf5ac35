import { printKey } from "../json/print";
import type { Json } from "../json/value";
import type { Difference } from "../match/difference";
import { countDifferences } from "../match/tally";
import { clip, count, reveal } from "../text/words";
import { type Group, groupRepeats, type PathPattern, patternText, repeatText } from "./groups";
import { picture } from "./picture";
import { renamedTo } from "./renames";
import { sentence } from "./sentence";

const MOST_FAULTS = 25;
const MOST_PICTURE_LINES = 80;
const WIDEST_PATH_COLUMN = 44;
const WIDEST_WORDS_COLUMN = 64;

export interface Layout {
  /** The value that was matched, for the matching fields around each difference. */
  value?: Json;
  /** Spells a path, where the value is only a part of a body. */
  pathOf?: (pattern: PathPattern) => string;
}

/** A list of the differences, and then the value as a diff. */
export function layOut(differences: readonly Difference[], { value, pathOf }: Layout = {}): string {
  const groups = groupRepeats(differences);
  const shown = groups.slice(0, MOST_FAULTS);
  const list = table(shown, pathOf ?? ((pattern) => `$${patternText(pattern)}`));
  const unlisted = shown.reduce((rest, group) => rest - group.size, countDifferences(differences));
  if (unlisted > 0) list.push(`  … and ${count(unlisted, "more difference")}`);
  if (shown.every((group) => group.first.segments.length === 0)) return list.join("\n");

  const lines = picture(shown, groups, value);
  const cut = lines.splice(MOST_PICTURE_LINES).length;
  if (cut > 0) lines.push(`    … and ${count(cut, "more line")}`);
  return `${list.join("\n")}\n\n${lines.join("\n")}`;
}

export function places(differences: readonly Difference[]): string {
  return count(countDifferences(differences), "place");
}

function table(groups: Group[], pathOf: (pattern: PathPattern) => string): string[] {
  const located = new Set(groups.filter(({ first }) => first.kind !== "extra").map(({ first }) => first.file));
  const rows = groups.map((group) => {
    const { kind, file, line, wording } = group.first;
    const renamed = renamedTo(group, groups);
    const notes = [
      repeatText(group),
      wording?.hint,
      renamed === undefined ? undefined : `renamed? see ${printKey(renamed)}`,
    ];
    const note = notes.filter(Boolean).join("; ");
    // An extra field has no line of its own. That of its object helps only if nothing else points to the file.
    const hasPlace = line !== undefined && (kind !== "extra" || !located.has(file));
    return {
      kind,
      path: reveal(clip(pathOf(group.pattern), 200)),
      words: sentence(group.first) + (note ? ` (${note})` : ""),
      place: !hasPlace ? "" : file === undefined ? `line ${line}` : `${file.replace(/^.*[\\/]/, "")}:${line}`,
    };
  });
  const widthOf = (texts: string[], widest: number): number =>
    Math.max(0, ...texts.map((text) => text.length).filter((length) => length <= widest));
  const pathWidth = widthOf(
    rows.map((row) => row.path),
    WIDEST_PATH_COLUMN,
  );
  const wordsWidth = widthOf(
    rows.map((row) => row.words),
    WIDEST_WORDS_COLUMN,
  );
  return rows.map(({ kind, path, words, place }) =>
    `  ${kind.padEnd(7)}  ${path.padEnd(pathWidth)}   ${words.padEnd(wordsWidth)}   ${place}`.trimEnd(),
  );
}
