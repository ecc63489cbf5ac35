import { groupBy } from "../../text/group-by";
import { columns, count, indent } from "../../text/words";
import type { Coverage, CoverageRow } from "./coverage";
import { isComplete, percentOf } from "./coverage";

const WORDS = { body: "whole body", status: "status only", no: "not covered" };

/** A line for each tag, then one for each operation, and last the totals. */
export function printCoverage({ file, rows, lacking, complete, percent }: Coverage, isOnlyMissing = false): string {
  const byOperation = (some: CoverageRow[]): Map<string, CoverageRow[]> =>
    groupBy(some, ({ method, path }) => `${method} ${path}`);
  const tags = [...new Set(rows.flatMap((row) => row.tags))].sort().map((tag): [string, string] => {
    const own = rows.filter((row) => row.tags.includes(tag));
    const operations = [...byOperation(own).values()];
    const reached = operations.filter((responses) => responses.some(({ covered }) => covered !== "no")).length;
    return [
      tag,
      `contracts for ${reached} of ${count(operations.length, "operation")}, ${percentOf(own)}% fully covered`,
    ];
  });
  const operations = Array.from(
    byOperation(rows.filter((row) => !isOnlyMissing || !isComplete(row))),
    ([name, responses]): [string, string] => {
      const levels = Array.from(groupBy(responses, ({ covered }) => covered));
      return [
        name,
        levels.map(([level, some]) => `${some.map(({ status }) => status).join(", ")} ${WORDS[level]}`).join("; "),
      ];
    },
  );
  const lacks = lacking.map(
    ({ request, status, file, line }) => `${request}${status ? ` answering ${status}` : ""}   ${file}:${line}`,
  );
  const tally = Object.entries(WORDS).map(
    ([level, words]) => `${rows.filter(({ covered }) => covered === level).length} ${words}`,
  );
  const bodiless = complete - rows.filter(({ covered }) => covered === "body").length;
  return [
    columns(tags),
    columns(operations),
    lacks.length > 0 && `In the contracts, but not in ${file}:\n\n${indent(lacks.join("\n"))}`,
    `${count(rows.length, "response")}: ${tally.join(", ")}.\n${percent}% are fully covered${bodiless > 0 ? `, counting ${bodiless} with no body to check` : ""}.`,
  ]
    .filter(Boolean)
    .join("\n\n");
}
