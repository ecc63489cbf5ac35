import type { Verdict } from "../verdict";
import { type Html, html } from "./html";

/** Each has its own sign and words, so that colour is never the only difference. */
export const MARKS: Record<Verdict, { sign: string; label: string; tally: string }> = {
  holds: { sign: "✓", label: "Holds", tally: "holding" },
  broken: { sign: "✕", label: "Broken", tally: "broken" },
  unfinished: { sign: "?", label: "Unfinished", tally: "unfinished" },
  unrecorded: { sign: "…", label: "Not recorded yet", tally: "not recorded yet" },
  known: { sign: "!", label: "Known to fail", tally: "known to fail" },
  skipped: { sign: "–", label: "Skipped", tally: "skipped" },
  idle: { sign: "∅", label: "Checks nothing", tally: "checking nothing" },
  unrun: { sign: "○", label: "Not run", tally: "not run" },
};

export function badge(verdict: Verdict, words = MARKS[verdict].label): Html {
  return html`<span class="badge ${verdict}"><span aria-hidden="true">${MARKS[verdict].sign}</span> ${words}</span>`;
}

export function sign(verdict: Verdict): Html {
  return html`<span class="sign ${verdict}" role="img" aria-label="${MARKS[verdict].label}">${MARKS[verdict].sign}</span>`;
}
