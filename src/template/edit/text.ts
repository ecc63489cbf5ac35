import { collapseWhitespace, docStringPieces } from "../bind/text-pieces";
import { splitAtVariables, type Variables } from "../bind/variables";
import { type Seen, unknown } from "../infer/known";
import { mergeParts } from "../infer/merge";
import { TOP } from "../infer/names";
import {
  ANY,
  isGap,
  joined,
  keepsVariables,
  type Part,
  partsOfPieces,
  printGapped,
  saysSomething,
  splitParts,
} from "../infer/parts";
import { partsIn } from "../infer/scalars";
import { findTextMismatch } from "../match/kinds/text";
import type { Source } from "../syntax/source";

/** What a doc string cannot hold, or would read as its own end or as a gap. */
const UNWRITABLE = /(?:\\?"){3,}|`{3,}|\.{3,}|\$+$|[^\P{Cc}\s]+/gu;

/** The doc string for a text with no scenario. Undefined if nothing of it can be promised. */
export function recordText(text: string): string | undefined {
  return recordTexts([unknown(text)]);
}

/** The doc string that fits each of these texts, and all that `written` does. */
export function recordTexts(texts: Seen<string>[], written?: Source): string | undefined {
  const lines = texts.map(({ value, known }) => ({
    value: value.trim().replace(/[^\S\n]*(?:\r\n?|\n)/g, "\n"),
    known,
  }));
  const old = written && partsOfPieces(splitAtVariables({ ...written, text: written.text.trim() }), true);
  const now = asGaps(partsIn(lines, TOP)[0]);
  const parts = asGaps(old ? mergeParts(old, now) : now);
  if (parts.length === 0 || !saysSomething(parts) || !keepsVariables(old ?? [], parts)) return undefined;
  return printGapped(parts, (text) => text.replaceAll("${", () => "$${"));
}

function asGaps(parts: Part[]): Part[] {
  return joined(splitParts(parts, UNWRITABLE, () => [ANY]).map((part) => (isGap(part) ? ANY : part)));
}

export function textFits(written: Source, text: string, variables: Variables): boolean {
  return findTextMismatch(docStringPieces(written, variables), collapseWhitespace(text).trim()) === undefined;
}
