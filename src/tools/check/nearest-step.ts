import { distance } from "fastest-levenshtein";
import { METHODS } from "../../contract/lint/request";
import { QUOTED } from "../../text/quoted";
import { nearest } from "../../text/suggest";

/** The share of a step that may differ from a wording that is still worth naming. */
const TOLERANCE = 0.5;
const COST_OF_OTHER_ARGUMENTS = 0.1;

const quotes = (text: string): number => text.split('"').length;

/** The wording that a mistyped step is closest to, with … where its arguments go. */
export function nearestStep(text: string, wordings: Iterable<string>): string | undefined {
  const typed = text.replace(new RegExp(QUOTED, "g"), '"…"').replace(/[“‘][^”’]*[”’]/g, '"…"');
  const method = nearest(/\bI (\S+)/i.exec(typed)?.[1] ?? typed.split(" ")[1] ?? "", METHODS) ?? "GET";
  let best: { wording: string; share: number } | undefined;
  for (const source of wordings) {
    const wording = source
      .replace("{contracts-method}", method)
      .replace("(to )", typed.includes(" to ") ? "to " : "")
      .replaceAll("(n)", "")
      .replace("is/are", "are")
      .replaceAll("(s)", "s")
      .replaceAll("{string}", '"…"')
      .replace(/\{[\w-]*\}/g, "…");
    // A wording that ends in a template takes the rest of the line, however long.
    const [left, right] = source.endsWith("{}") ? [typed.slice(0, wording.length), wording] : [typed, wording];
    const share =
      distance(left.toLowerCase(), right.toLowerCase()) / Math.max(left.length, right.length) +
      (quotes(left) === quotes(right) ? 0 : COST_OF_OTHER_ARGUMENTS);
    if (share <= (best?.share ?? TOLERANCE)) best = { wording, share };
  }
  return best?.wording;
}

/** A wording from `nearestStep` with the arguments of the mistyped step in place of each …. Undefined if they do not fit. */
export function withArguments(wording: string, text: string): string | undefined {
  const straight = text.replace(/[“”]/g, '"');
  const quoted = [...(straight.match(new RegExp(QUOTED, "g")) ?? [])];
  const rest = straight.replace(new RegExp(QUOTED, "g"), '""');
  const numbers = [...(rest.match(/\b\d[\d.]*\w*/g) ?? [])];
  const mended = wording.replace(/"…"|…/g, (slot) => (slot === "…" ? numbers : quoted).shift() ?? "\0");
  return mended.includes("\0") || quoted.length + numbers.length > 0 ? undefined : mended;
}
