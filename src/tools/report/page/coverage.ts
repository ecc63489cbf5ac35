import { count } from "../../../text/words";
import type { Coverage, CoverageRow } from "../../openapi/coverage";
import { endpointCode } from "./blocks";
import { type Html, html } from "./html";

const WORDS = { body: "Whole body", status: "Status only", no: "Not covered" };

export function coverageSentence({ complete, rows, percent, file }: Coverage): string {
  return `These promises fully cover ${complete} of the ${count(rows.length, "answer")} in ${file} (${percent}%).`;
}

export function coverageTable(coverage: Coverage): Html {
  const line = ({ method, path, status, summary, covered }: CoverageRow): Html => html`
    <tr${covered === "no" && html` class="uncovered"`}>
      <th scope="row">${endpointCode(`${method} ${path}`)}${summary !== "" && html`<br><small>${summary}</small>`}</th>
      <td>${status}</td>
      <td>${WORDS[covered]}</td>
    </tr>`;
  return html`
    <section id="coverage" class="part">
      <h2>Coverage</h2>
      <p>${coverageSentence(coverage)} Covered means that a promise checks it, whether or not that promise holds.</p>
      <section class="card">
        <table><thead><tr><th>Endpoint</th><th>Status</th><th>Checked</th></tr></thead><tbody>${coverage.rows.map(line)}</tbody></table>
      </section>
    </section>`;
}
