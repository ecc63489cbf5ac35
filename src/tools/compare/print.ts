import { groupBy } from "../../text/group-by";
import { count, escapeUnits, reveal, series } from "../../text/words";
import { LEVELS, type Level } from "./catalog";
import type { Finding, Place } from "./findings";

const HEADINGS: Record<Level, string> = { breaking: "Breaking", review: "To review", safe: "Safe" };
const MOST_PLACES = 10;
/** A comment on GitHub holds 65,536 characters. */
const LONGEST_MARKDOWN = 60_000;

export const FORMATS = { text, markdown, json };

function text(findings: Finding[], base: string): string {
  const sections = sectionsOf(findings).flatMap(([heading, ofLevel]) => [
    `${heading}:`,
    ...ofLevel.map(({ sentence, places }) => [`  ${oneLine(sentence)}`, ...listed(places, oneLine)].join("\n    ")),
  ]);
  return [...sections, oneLine(`${totalOf(findings)} since ${base}.`)].join("\n\n");
}

function markdown(findings: Finding[], base: string): string {
  const lines = sectionsOf(findings).flatMap(([heading, ofLevel]) => [
    `\n### ${heading}\n`,
    ...ofLevel.map(({ sentence, places }) => [`- ${prose(sentence)}`, ...listed(places, code)].join("\n  - ")),
  ]);
  let length = 0;
  const shown = lines.filter((line) => {
    length += line.length + 1;
    return length < LONGEST_MARKDOWN;
  });
  const rest =
    shown.length < lines.length ? ["\nThe rest is too long for a comment. `--format text` lists every change."] : [];
  return [`## API contracts\n\n${totalOf(findings)} since ${code(base)}.`, ...shown, ...rest].join("\n");
}

function json(findings: Finding[]): string {
  const changes = findings.flatMap(({ level, id, sentence, places }) =>
    places.map((place) => ({ level, ...place, sentence, id })),
  );
  return JSON.stringify({ changes }, null, 2);
}

function sectionsOf(findings: Finding[]): [heading: string, Finding[]][] {
  return Array.from(groupBy(findings, ({ level }) => HEADINGS[level]));
}

function totalOf(findings: Finding[]): string {
  const amounts = LEVELS.toReversed().flatMap((level) => {
    const { length } = findings.filter((finding) => finding.level === level);
    return length === 0
      ? []
      : level === "review"
        ? `${count(length, "change")} to review`
        : count(length, `${level} change`);
  });
  return series(amounts, "and") || "No changes";
}

function listed(places: Place[], spell: (text: string) => string): string[] {
  const lines = places.flatMap(({ endpoint, status }) => (endpoint ? spell(`${endpoint} (${status})`) : []));
  return lines.length > MOST_PLACES + 1
    ? [...lines.slice(0, MOST_PLACES), `and ${lines.length - MOST_PLACES} more`]
    : lines;
}

function oneLine(text: string): string {
  return reveal(text).replace(/[\n\t]/g, escapeUnits);
}

function code(text: string): string {
  const fence = "`".repeat(Math.max(0, ...(text.match(/`+/g) ?? []).map(({ length }) => length)) + 1);
  const padding = fence.length > 1 ? " " : "";
  return fence + padding + oneLine(text) + padding + fence;
}

/** Only code is safe from links and mentions, so each word that is not plain becomes code. */
function prose(sentence: string): string {
  return oneLine(sentence).replace(/(?:"(?:[^"\\]|\\.)*"|[^ ])+/g, (word) => {
    const [, bare = "", ending] = /^(.*?)([.,;:]?)$/s.exec(word) ?? [];
    return /^[(“]?[\p{L}\p{N}']*[)”]?$/u.test(bare) ? word : code(bare) + ending;
  });
}
