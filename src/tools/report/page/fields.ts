import type { Row } from "../../../attachment/format";
import { phraseText } from "../../../template/print/describe";
import { capitalised } from "../../../text/names";
import { type Content, type Html, html } from "./html";
import { pathWords } from "./plain-paths";

const PRESENCE = { sometimes: "Sometimes", never: "Never", unlisted: "Not promised" };
const FAULT_SIGNS = { missing: "−", extra: "+", changed: "≠" };
const DEEPEST_INDENT = 8;

/** Whether the row's words spell out its value already. */
export function isAsPromised({ holds, value, faults }: Row): boolean {
  const spelled = /^(?:a list of )?exactly (.*)$/s.exec(phraseText(holds))?.[1];
  return (
    value !== undefined &&
    !faults &&
    (value === spelled ||
      value === `[${spelled}]` ||
      (value.endsWith('…"') && spelled?.startsWith(value.slice(0, -2)) === true))
  );
}

function headingOf({ name, label }: Row): Content {
  if (!label || /^\$\.[\w-]+$/.test(name)) return html`<code>${label ? name.slice(2) : name || '""'}</code>`;
  return name.startsWith("$") ? capitalised(pathWords(name)) : name;
}

/** A template as a table. `linkTo` gives the anchor of a shape. `use` is for an endpoint's tables. */
export function fieldTable(all: Row[], linkTo: (shape: string) => string | undefined, use?: "sent" | "returned"): Html {
  const [whole, ...inside] = all;
  // That a body is made of its fields goes without saying.
  const isPlain = inside.length > 0 && !whole?.faults && whole?.holds.join() === "a group of fields";
  const hasValues = all.some((row) => row.value !== undefined || row.faults);

  const words = ({ holds }: Row): Content =>
    holds.map((part) => {
      if (typeof part === "string") return part.replace(/(?<=(?:same|by|as) )\$[.[]\S*?(?=[,;]|$)/g, pathWords);
      const id = linkTo(part.shape);
      return id === undefined ? part.shape : html`<a href="#${id}">${part.shape}</a>`;
    });
  const line = (row: Row): Html => {
    const { name, label, depth, presence, note, value, faults = [] } = row;
    const indent = Math.min(depth - (isPlain ? 1 : 0), DEEPEST_INDENT);
    const heading = label && depth === 0 && name === "$" && use === "sent" ? "The body" : headingOf(row);
    // The sentence of a changed value gives that value, and takes its column too.
    const isInSentence =
      faults[0]?.kind === "changed" && value !== undefined && faults[0].sentence.includes(value.slice(0, 60));
    const shown = isAsPromised(row)
      ? html`<small>the same</small>`
      : value !== undefined && html`<samp>${value}</samp>`;
    return html`
      <tr${faults.length > 0 && html` class="faulty"`}${presence === "never" && html` data-never`}${indent > 0 && html` style="--depth:${indent}"`}>
        <th scope="row">${heading}</th>
        <td>${presence ? PRESENCE[presence] : /^choice/.test(name) && label ? "One of these" : "Always"}</td>
        <td${isInSentence && html` colspan="2"`}>
          ${words(row)}
          ${!!note && html`<p class="note">${note}</p>`}
          ${faults.map(
            ({ kind, sentence }) =>
              html`<p class="fault"><strong><span aria-hidden="true">${FAULT_SIGNS[kind]} </span>${kind}</strong> ${sentence}</p>`,
          )}
        </td>
        ${hasValues && !isInSentence && html`<td>${shown}</td>`}
      </tr>`;
  };

  return html`
    <table class="fields"${use && html` data-use="${use}"`}>
      <thead><tr><th>Field</th><th>Present</th><th>What it holds</th>${hasValues && html`<th>In this run</th>`}</tr></thead>
      <tbody>${(isPlain ? inside : all).map(line)}</tbody>
    </table>`;
}
