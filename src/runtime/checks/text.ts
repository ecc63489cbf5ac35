import { quoteString } from "../../json/print";
import { collapseWhitespace, docStringPieces } from "../../template/bind/text-pieces";
import { fromFirstDifference } from "../../template/diff/sentence";
import { unrecorded } from "../../template/edit/unrecorded";
import { findTextMismatch } from "../../template/match/kinds/text";
import { runTemplate } from "../../template/match/run";
import type { Source } from "../../template/syntax/source";
import { StepError } from "../../text/step-error";
import { clip } from "../../text/words";
import type { Summarised } from "../exchanges/failure";
import { failFor } from "../exchanges/failure";
import { quoteBody, quoteStart } from "../exchanges/record";
import type { Checker, Checking } from "./checking";
import { settle } from "./compare";
import { prohibitionsIn, refuseForbiddenPart } from "./prohibitions";
import { responseText } from "./subject";

const CONTEXT = 40;

/** Checks a text against a doc string by the rules of `Text`. `name` is what the text is: "its text". */
export function matchText(checking: Checker, about: Summarised, name: string, text: string, written: Source): void {
  const pieces = docStringPieces(written, checking.scope.variables);
  if (!findTextMismatch(pieces, collapseWhitespace(text).trim())) return;

  const masks = checking.masks();
  const [shownPieces, shown] = [pieces.map((piece) => masks.text(piece)), collapseWhitespace(masks.text(text)).trim()];
  const { piece, at } = findTextMismatch(shownPieces, shown) ?? { piece: 0, at: 0 };
  const wanted = shownPieces[piece] as string;
  const rows = (): [string, string][] => {
    if (piece === 0) {
      const [expected, got] = fromFirstDifference(quoteString(shownPieces.join("...")), quoteString(shown), 100);
      return [
        ["expected", expected],
        ["got", got],
      ];
    }
    const before = shown.slice(Math.max(0, at - CONTEXT), at);
    const after: [string, string][] = before ? [["after", quoteString(before)]] : [];
    return [[piece === pieces.length - 1 ? "no ending" : "not found", quoteString(clip(wanted, 200))], ...after];
  };
  const table = rows()
    .map(([label, value]) => `  ${label.padEnd(9)}  ${value}`)
    .join("\n");
  failFor(
    about,
    `${name} differs from the contract:\n\n${table}${shown ? `\n\nIt begins:\n\n${quoteStart(masks.rawText(text))}` : ""}`,
  );
}

export function matchResponseText(checking: Checking, written: Source): void {
  const text = responseText(checking);
  if (checking.repairs?.(written, text, checking.exchange, "text")) return;
  if (written.text.trim() === "" && text.trim() !== "") throw unrecorded(written);
  matchText(checking, checking.exchange, "its text", text, written);
}

export function matchResponseTextTemplate(checking: Checking, written: Source): void {
  const [template, value] = [checking.scope.template(written), responseText(checking)];
  const subject = { value, name: "its text", pathOf: () => "text" };
  const { isDataType } = checking.exchange;
  settle(checking, checking.exchange, subject, runTemplate(template, value));
  refuseForbiddenPart(checking, "its text", template, (part) =>
    spellingsOf(value, part, isDataType).some((text) => text.includes(part)),
  );
  for (const rule of prohibitionsIn(template).filter((each) => each.kind === "not" && each.inner.kind === "pattern"))
    for (const text of spellingsOf(value, "", isDataType).slice(1))
      settle(checking, checking.exchange, { ...subject, value: text }, runTemplate(rule, text));
}

/** JSON can spell any character as an escape, and space a field as it likes. Neither may hide a text. */
function spellingsOf(text: string, wanted: string, isDataType: boolean): string[] {
  if (!isDataType && !/^\s*[[{"]/.test(text)) return [text];
  const decoded = text.replace(/\\(?:u[\da-fA-F]{4}|["\\/bfnrt])/g, (found) => JSON.parse(`"${found}"`));
  const colon = /"\s*:\s*/.exec(wanted)?.[0];
  return colon ? [text, decoded, decoded.replace(/"\s*:\s*/g, colon)] : [text, decoded];
}

export function checkContains(checking: Checking, written: Source, expected: boolean): void {
  const exchange = checking.exchange;
  const wanted = checking.scope.text(written);
  if (wanted === "") throw new StepError("The text to look for is empty, so this step could not tell anything.");
  const sent = responseText(checking);
  const searched =
    (!expected && spellingsOf(sent, wanted, exchange.isDataType).find((text) => text.includes(wanted))) || sent;
  if (searched.includes(wanted) === expected) return;
  const masks = checking.masks();
  const problem = `${expected ? "does not contain" : "should not contain"} ${quoteString(masks.text(wanted))}`;
  const text = masks.text(searched);
  const at = text.indexOf(masks.text(wanted));
  const evidence =
    expected || at < 0
      ? quoteBody(exchange, masks)
      : `It has:\n\n${quoteStart(text.slice(Math.max(0, at - CONTEXT), at + wanted.length + CONTEXT))}`;
  failFor(exchange, `its text ${problem}. ${evidence}`);
}
